#pragma once

#include <sys/types.h>

#include <filesystem>

namespace ballast::evaluate {

/// A process that traces one command and all that it starts, and adds what they do to the run's
/// watch log. It is no ancestor of theirs, so they end and are reaped as if it were not there.
///
/// It ends by itself when the last of them has, and must not be ended sooner: a server that the
/// command left for later runs, such as Wine's, cannot open a file without it.
class Watcher {
 public:
  /// Starts the process, which waits for `submit`. Reap it in the end.
  explicit Watcher(const std::filesystem::path& run_folder);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher();

  /// -1 if it could not start.
  pid_t process() const { return process_; }

  /// Has the calling process watched from here on; false if the system forbids that. It is safe
  /// between vfork and exec.
  bool submit() const;

 private:
  pid_t process_ = -1;
  int socket_ = -1;
};

}  // namespace ballast::evaluate
