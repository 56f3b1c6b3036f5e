#include "ballast/evaluate/local/command_process.h"

#include "ballast/evaluate/watch/watch_recorder.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process.h"

namespace ballast::evaluate {

platform::Started start_process(const Command& command, const Environment& environment,
                                const std::filesystem::path& folder, platform::Guardian& guardian,
                                bool watch) {
  platform::ProcessOptions options{.program = command.program,
                                   .arguments = command.arguments,
                                   .environment = environment,
                                   .folder = folder,
                                   .stdin_file = command.stdin_file,
                                   .stdout_file = kStdoutFile,
                                   .stderr_file = kStderrFile};
  if (watch) options.watch = [&] { return std::make_unique<WatchRecorder>(folder); };
  return platform::start_process(options, guardian);
}

}  // namespace ballast::evaluate
