#pragma once

#include <functional>
#include <memory>
#include <string>

#include "ballast/platform/process_id.h"

namespace ballast::platform {

/// What a watched process did. Watch logs store these values, so their order is fixed.
enum class WatchKind {
  look,         ///< asked whether it exists, or for its size or time
  list,         ///< opened a folder
  import_list,  ///< the same, but perhaps only as Python looks for a module
  name_search,  ///< the same, but perhaps only as Wine looks for a name in another case
  read,
  execute,
  update,  ///< opened to read and write, which says nothing of what was then done
  append,
  write,  ///< opened to write, or had another file moved onto it
  remove,
  make_folder,
  // The rest happen to a process, not to a file.
  killed,     ///< by a signal that no other process of the run sent
  kills,      ///< sent such a signal to another process of the run
  suspended,  ///< was stopped
  obstructs,  ///< did what a watched process cannot: traced another, or ran a setuid program
  hides,      ///< did what puts its files out of sight, such as entering a container
  ended,
};

/// Hears what the processes of one command do. It runs in the watcher's process, while the watched
/// one waits at the start of its call, so a file is still as that call will find it.
class WatchListener {
 public:
  virtual ~WatchListener() = default;

  /// Whether the process may go on before `touch` is told that it reads the path.
  virtual bool can_wait(ProcessId process, const std::string& path) = 0;
  /// `path` is absolute, or empty if it names nothing that could hold data.
  virtual void touch(WatchKind kind, ProcessId process, const std::string& path) = 0;
  /// The process has become another program.
  virtual void started_program(ProcessId process) = 0;
  virtual void note(WatchKind kind, ProcessId process) = 0;
  /// The process has ended, and its id may be used again.
  virtual void forget(ProcessId process) = 0;
};

/// Is called in the watcher's process. If it throws, the command runs unwatched.
using MakeWatchListener = std::function<std::unique_ptr<WatchListener>()>;

}  // namespace ballast::platform
