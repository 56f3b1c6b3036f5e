#pragma once

#include <sys/types.h>

#include <filesystem>

#include "ballast/evaluate/job.h"
#include "ballast/platform/guardian.h"

namespace ballast::evaluate {

/// A process, or the errno that kept it from starting.
struct Started {
  pid_t process = -1;
  int error = 0;
  pid_t watcher = -1;  ///< if it is watched; reap this one too
};

/// Starts a command in `folder`, in a session of its own, on the guardian's list. Its output is
/// appended to kStdoutFile and kStderrFile there, its input is its file or empty, and it inherits
/// no other descriptor. Pass the process to `reap` in the end. With `watch` it gets a Watcher, if
/// the system allows that.
Started start_process(const Command& command, const Environment& environment,
                      const std::filesystem::path& folder, Guardian& guardian, bool watch = false);

struct ProcessExit {
  bool by_signal = false;
  int code = 0;  ///< the exit code, or the signal
};

/// How a child ended, if it has. It stays a zombie, so its id is not yet free for a stranger.
std::optional<ProcessExit> peek_at_exit(pid_t process);

enum class Suspension { none, stopped, continued };
/// Whether a child has been stopped or continued since the last call.
Suspension take_suspension(pid_t process);

/// Whether a signal is one by which a user or the system ends a program, and no fault of its own.
bool is_sent_to_end(int signal);

/// Reaps a child that has ended or been killed.
void wait_for_end(pid_t process);
/// Reaps a child if it has ended, and says whether it had.
bool reap_if_ended(pid_t process);

/// Waits for a process that has ended or been killed, and takes it off the guardian's list.
void reap(pid_t process, Guardian& guardian);

}  // namespace ballast::evaluate
