#include "ballast/evaluate/local/tools.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/process.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {

Tools::Tools()
    : scratch_(std::filesystem::temp_directory_path() / ("ballast-tools-" + random_name())),
      guardian_(scratch_) {
  // Made after its guardian, so that no kill leaves it behind.
  if (::mkdir(scratch_.c_str(), S_IRWXU) != 0) {
    throw SystemError(
        fmt::format("cannot make the folder {}: {}", scratch_.string(), std::strerror(errno)));
  }
}

Tools::~Tools() {
  constexpr double kShutdownSeconds = 3;
  for (const auto& [process, folder] : folders_) ::kill(process, SIGTERM);
  const Stopwatch clock;
  for (const auto& [process, folder] : folders_) {
    while (!peek_at_exit(process) && clock.seconds() < kShutdownSeconds) ::usleep(5000);
    ::kill(-process, SIGKILL);
    reap(process, guardian_);
  }
}

pid_t Tools::start(const Command& command, const Environment& environment) {
  const std::filesystem::path folder = scratch_ / std::to_string(++count_);
  make_folder(folder);
  const Started started = start_process(command, environment, folder, guardian_);
  if (started.error != 0) {
    throw SystemError(
        fmt::format("cannot start {}: {}", command.program.string(), std::strerror(started.error)));
  }
  folders_[started.process] = folder;
  return started.process;
}

std::string Tools::output(pid_t process) const {
  return text::read_bytes(folders_.at(process) / kStdoutFile);
}

Tools::Result Tools::wait(pid_t process, double seconds) {
  const Stopwatch clock;
  std::optional<ProcessExit> exit;
  // A program that was about to answer still may, so that a job that sbatch makes is cancelled.
  constexpr double kInterruptedGraceSeconds = 2;
  for (bool heard = interrupted(); !(exit = peek_at_exit(process)) && clock.seconds() < seconds;) {
    if (!heard && interrupted()) {
      heard = true;
      seconds = std::min(seconds, clock.seconds() + kInterruptedGraceSeconds);
    }
    ::usleep(5000);
  }
  if (!exit) ::kill(-process, SIGKILL);
  reap(process, guardian_);

  const std::filesystem::path folder = folders_.extract(process).mapped();
  Result result{.succeeded = exit && !exit->by_signal && exit->code == 0,
                .out = text::read_bytes(folder / kStdoutFile),
                .err = exit ? text::read_bytes(folder / kStderrFile) : "it timed out"};
  remove_folder(folder);
  return result;
}

std::optional<std::filesystem::path> find_on_path(const std::string& name) {
  const char* list = std::getenv("PATH");
  for (const std::string_view folder : text::split(list != nullptr ? list : "/usr/bin:/bin", ':')) {
    const std::filesystem::path path =
        std::filesystem::absolute(folder.empty() ? "." : folder) / name;
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored) && ::access(path.c_str(), X_OK) == 0)
      return path.lexically_normal();
  }
  return std::nullopt;
}

}  // namespace ballast::evaluate
