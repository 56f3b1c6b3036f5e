#pragma once

#include <sys/types.h>

#include <filesystem>

#include "ballast/evaluate/guardian.h"
#include "ballast/evaluate/job.h"

namespace ballast::evaluate {

/// A process, or the errno that kept it from starting.
struct Started {
  pid_t process = -1;
  int error = 0;
};

/// Starts a command in `folder`, in a session of its own, on the guardian's list. Its output is
/// appended to kStdoutFile and kStderrFile there, its input is its file or empty, and it inherits
/// no other descriptor. Pass the process to `reap` in the end.
Started start_process(const Command& command, const Environment& environment,
                      const std::filesystem::path& folder, Guardian& guardian);

struct ProcessExit {
  bool by_signal = false;
  int code = 0;  ///< the exit code, or the signal
};

/// How a child ended, if it has. It stays a zombie, so its id is not yet free for a stranger.
std::optional<ProcessExit> peek_at_exit(pid_t process);

/// Waits for a process that has ended or been killed, and takes it off the guardian's list.
void reap(pid_t process, Guardian& guardian);

}  // namespace ballast::evaluate
