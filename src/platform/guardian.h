#pragma once

#include <sys/types.h>

#include <filesystem>
#include <span>
#include <string>

namespace ballast::evaluate {

/// A small process that outlives Ballast by a moment. However Ballast ends, SIGKILL included, it
/// then kills the runs that are still going and removes their folders.
///
/// It sleeps on a pipe that only Ballast holds open. Runs are listed in memory that the two share,
/// so a run costs it no system call.
class Guardian {
 public:
  /// `scratch` is removed at the end; it may be empty.
  explicit Guardian(const std::filesystem::path& scratch);
  Guardian(const Guardian&) = delete;
  Guardian& operator=(const Guardian&) = delete;
  /// Does as if Ballast had ended, and waits until that is done.
  ~Guardian();

  /// A free place in the list. A new process writes its id there before it runs its program.
  pid_t& vacancy();
  /// Takes a process off the list, before it is reaped and its id can be used again.
  void release(pid_t process);

  /// An entry for the environment of each run, by which those that left its tree are found.
  std::string tag() const { return tag_of(process_); }
  static std::string tag_of(pid_t guardian) {
    return "BALLAST_GUARDIAN=" + std::to_string(guardian);
  }

 private:
  std::span<pid_t> list_;
  int pipe_ = -1;
  pid_t process_ = -1;
};

/// Closes every descriptor from `first` on. It is safe between vfork and exec.
void close_descriptors_from(int first);

}  // namespace ballast::evaluate
