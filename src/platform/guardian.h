#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "ballast/platform/process_id.h"

namespace ballast::platform {

/// A small process that outlives Ballast by a moment. However Ballast ends, SIGKILL included, it
/// then kills the runs that are still going and removes their folders.
///
/// It sleeps on a pipe that only Ballast holds open. Runs are listed in memory that the two share,
/// so a run costs it no system call.
///
/// Windows needs no such process, since it ends a job object's processes with their owner. But
/// nothing there removes `scratch` after a kill.
class Guardian {
 public:
  /// `scratch` is removed at the end; it may be empty.
  explicit Guardian(const std::filesystem::path& scratch);
  Guardian(const Guardian&) = delete;
  Guardian& operator=(const Guardian&) = delete;
  /// Does as if Ballast had ended, and waits until that is done.
  ~Guardian();

  /// A free place in the list. A new process writes its id there before it runs its program.
  ProcessId& vacancy();
  /// Takes a process off the list, before it is reaped and its id can be used again.
  void release(ProcessId process);

  /// An entry for the environment of each run, by which those that left its tree are found.
  std::string tag() const { return tag_of(process_); }
  static std::string tag_of(ProcessId guardian) {
    return "BALLAST_GUARDIAN=" + std::to_string(guardian);
  }

 private:
  std::span<ProcessId> list_;
  int pipe_ = -1;
  ProcessId process_ = -1;
};

/// Closes every descriptor from `first` on. It is safe between vfork and exec.
void close_descriptors_from(int first);

}  // namespace ballast::platform
