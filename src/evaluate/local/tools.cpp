#include "ballast/evaluate/local/tools.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/local/command_process.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/clock.h"
#include "ballast/platform/files.h"
#include "ballast/platform/process.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/process_tree.h"
#include "ballast/platform/programs.h"
#include "ballast/text/file.h"

namespace ballast::evaluate {

Tools::Tools()
    : scratch_(std::filesystem::temp_directory_path() / ("ballast-tools-" + random_name())),
      guardian_(scratch_) {
  // Made after its guardian, so that no kill leaves it behind.
  if (const int error = platform::make_private_folder(scratch_)) {
    throw SystemError(fmt::format("cannot make the folder {}: {}", scratch_.generic_string(),
                                  platform::error_text(error)));
  }
}

Tools::~Tools() {
  constexpr double kShutdownSeconds = 3;
  for (const auto& [process, folder] : folders_) platform::ask_to_end({}, {process});
  const Stopwatch clock;
  for (const auto& [process, folder] : folders_) {
    while (!platform::peek_at_exit(process) && clock.seconds() < kShutdownSeconds)
      platform::sleep_ms(5);
    platform::kill_processes({process}, {});
    platform::reap(process, guardian_);
  }
}

platform::ProcessId Tools::start(const Command& command, const Environment& environment) {
  const std::filesystem::path folder = scratch_ / std::to_string(++count_);
  make_folder(folder);
  const platform::Started started = start_process(command, environment, folder, guardian_);
  if (started.error != 0) {
    throw SystemError(fmt::format("cannot start {}: {}", command.program.generic_string(),
                                  platform::error_text(started.error)));
  }
  folders_[started.process] = folder;
  return started.process;
}

std::string Tools::output(platform::ProcessId process) const {
  return text::read_bytes(folders_.at(process) / kStdoutFile);
}

Tools::Result Tools::wait(platform::ProcessId process, double seconds) {
  const Stopwatch clock;
  std::optional<platform::ProcessExit> exit;
  // A program that was about to answer still may, so that a job that sbatch makes is cancelled.
  constexpr double kInterruptedGraceSeconds = 2;
  for (bool heard = interrupted();
       !(exit = platform::peek_at_exit(process)) && clock.seconds() < seconds;) {
    if (!heard && interrupted()) {
      heard = true;
      seconds = std::min(seconds, clock.seconds() + kInterruptedGraceSeconds);
    }
    platform::sleep_ms(5);
  }
  if (!exit) platform::kill_processes({process}, {});
  platform::reap(process, guardian_);

  const std::filesystem::path folder = folders_.extract(process).mapped();
  Result result{.succeeded = exit && !exit->by_signal && exit->code == 0,
                .out = text::read_bytes(folder / kStdoutFile),
                .err = exit ? text::read_bytes(folder / kStderrFile) : "it timed out"};
  platform::remove_folder(folder);
  return result;
}

std::optional<std::filesystem::path> find_on_path(const std::string& name) {
  return platform::program_on_path(name);
}

}  // namespace ballast::evaluate
