#pragma once

#include <sys/types.h>

#include "ballast/platform/watch_listener.h"

namespace ballast::platform {

/// A process that traces one command and all that it starts, and tells a listener what they
/// do. It is no ancestor of theirs, so they end and are reaped as if it were not there.
///
/// It ends by itself when the last of them has, and must not be ended sooner: a server that the
/// command left for later runs, such as Wine's, cannot open a file without it.
class Watcher {
 public:
  /// Starts the process, which waits for `submit`. Reap it in the end.
  explicit Watcher(const MakeWatchListener& make_listener);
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

}  // namespace ballast::platform
