#pragma once

#include <sys/types.h>

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "ballast/evaluate/watch/watch_log.h"

namespace ballast::evaluate {

/// Turns the calls of a run's processes into its watch log. It runs in the watcher, while the
/// process waits at the start of its call, so a file is still as that call will find it.
/// Throws SystemError if the log cannot be written.
class WatchRecorder {
 public:
  explicit WatchRecorder(const std::filesystem::path& run_folder);
  WatchRecorder(const WatchRecorder&) = delete;
  WatchRecorder& operator=(const WatchRecorder&) = delete;
  ~WatchRecorder();

  /// The absolute form of a path that is relative to a task's descriptor or AT_FDCWD. Empty if it
  /// names no file that could hold data.
  static std::string locate(pid_t task, int folder, const std::string& path);

  /// Whether the task may go on before it is recorded that it reads the path, as where no run
  /// writes.
  bool can_wait(pid_t task, const std::string& path);

  void open(pid_t task, const std::string& path, int flags);
  void touch(WatchEvent::Kind kind, pid_t task, const std::string& path);
  void started_program(pid_t task);
  /// Logs an event of a process, the first time that it happens.
  void note(WatchEvent::Kind kind, pid_t task);
  void forget(pid_t task) { tasks_.erase(task); }

 private:
  struct Task {
    std::string name;
    bool is_python = false;
    bool is_wine = false;
    std::unordered_set<std::string> listed;
  };

  Task& task_of(pid_t task);
  /// An event with its `path`, `real` and `before`.
  WatchEvent find_file(const std::string& path);
  WatchEvent::Kind kind_of_listing(Task& task, const std::string& folder);
  void log(WatchEvent event);

  std::string named_folder_;
  std::string run_folder_;  ///< the same, with every link followed
  int log_ = -1;
  std::map<pid_t, Task> tasks_;
  std::unordered_map<std::string, int> times_seen_;  ///< by kind and path
  std::unordered_set<std::string> written_;
  std::set<WatchEvent::Kind> noted_;
  std::unordered_map<std::string, bool> is_plain_folder_;  ///< whether no link leads to it
  bool uses_wine_ = false;
};

}  // namespace ballast::evaluate
