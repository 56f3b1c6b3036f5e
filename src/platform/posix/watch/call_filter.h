#pragma once

// The system calls at which a watched process stops. A seccomp filter lets all others through at
// full speed, so a run that computes, or reads files that it has opened, pays nothing.

#include <linux/filter.h>

#include <cstdint>
#include <vector>

namespace ballast::platform {

struct WatchedCall {
  enum class Action {
    open,      ///< its flags follow the path
    open_how,  ///< a pointer to its flags follows the path
    look,
    execute,
    write,
    remove,
    make_folder,
    rename,  ///< a second path follows the first, in the same form
    signal,  ///< its first argument is the target, and `path` is the position of the signal
    trace,
    clone,  ///< only with CLONE_UNTRACED
    die_with_parent,
    change_root,
  };
  int number = -1;       ///< on this processor; -1 if it has no such call
  int number_i386 = -1;  ///< for 32-bit programs on x86-64
  Action action = Action::look;
  int path = 0;         ///< the position of the path among the arguments
  bool has_at = false;  ///< a folder's descriptor stands before the path
  /// It stops only if this argument equals `value`, has one of its bits, or has none of them.
  enum class Test { always, equals, has, lacks } test = Test::always;
  int tested = 0;
  std::uint32_t value = 0;
};

/// The filter reports a call by its position in this list.
const std::vector<WatchedCall>& watched_calls();

/// Empty on a processor for which there is none.
const std::vector<sock_filter>& call_filter();

/// Puts this process and all that it starts under `filter`. Without a tracer the filtered calls
/// would then fail. It is safe between vfork and exec.
bool install_filter(const std::vector<sock_filter>& filter);

}  // namespace ballast::platform
