#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ballast/platform/channel.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/watch_listener.h"

namespace ballast::platform {

/// A process, or the errno that kept it from starting.
struct Started {
  ProcessId process = -1;
  int error = 0;
  ProcessId watcher = -1;  ///< if it is watched; reap this one too
};

struct ProcessOptions {
  std::filesystem::path program;       ///< absolute, or relative to `folder`
  std::vector<std::string> arguments;  ///< after the program
  /// Set on top of this process's own.
  std::vector<std::pair<std::string, std::string>> environment;
  std::filesystem::path folder;
  /// Files in `folder`. Output is appended; without an input file, the input is empty.
  std::string stdin_file, stdout_file, stderr_file;
  /// If set, the process is watched, where the system allows that.
  MakeWatchListener watch;
  /// If set, its far end is the standard input.
  const Channel* channel = nullptr;
};

/// Starts a program in a session of its own, on the guardian's list. It inherits no open file but
/// the three streams. On Windows a job object takes the session's place. Pass the process to `reap`
/// in the end.
Started start_process(const ProcessOptions& options, Guardian& guardian);

struct ProcessExit {
  bool by_signal = false;  ///< on Windows, by an exception that it did not handle
  int code = 0;            ///< the exit code, or the signal
};

/// How a child ended, if it has. It stays a zombie, so no other process can get its id yet.
std::optional<ProcessExit> peek_at_exit(ProcessId process);

enum class Suspension { none, stopped, continued };
/// Whether a child has been stopped or continued since the last call.
Suspension take_suspension(ProcessId process);

/// Reaps a child that has ended or been killed.
void wait_for_end(ProcessId process);
/// Reaps a child if it has ended, and says whether it had.
bool reap_if_ended(ProcessId process);

/// Waits for a process that has ended or been killed, and takes it off the guardian's list.
void reap(ProcessId process, Guardian& guardian);

}  // namespace ballast::platform
