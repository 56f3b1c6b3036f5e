#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "ballast/evaluate/watch/watch_log.h"
#include "ballast/platform/files.h"
#include "ballast/platform/process_id.h"

namespace ballast::evaluate {

/// Writes what a run's processes do outside its folder to its watch log. Throws SystemError if the
/// log cannot be written.
class WatchRecorder final : public platform::WatchListener {
 public:
  /// A server's folder has the log of its start. Each of its runs then gets a log of its own.
  explicit WatchRecorder(const std::filesystem::path& run_folder, bool is_server = false);

  /// True where no run writes.
  bool can_wait(platform::ProcessId task, const std::string& path) override;
  void touch(WatchEvent::Kind kind, platform::ProcessId task, const std::string& path) override;
  void started_program(platform::ProcessId task) override;
  /// Logs each kind of event only the first time that it happens.
  void note(WatchEvent::Kind kind, platform::ProcessId task) override;
  void forget(platform::ProcessId task) override { tasks_.erase(task); }

 private:
  struct Task {
    std::string name;
    bool is_python = false;
    bool is_wine = false;
    std::unordered_set<std::string> listed;
  };

  void begin_run(const std::filesystem::path& run_folder);
  Task& task_of(platform::ProcessId task);
  /// An event with its `path`, `real` and `before`.
  WatchEvent find_file(const std::string& path);
  WatchEvent::Kind kind_of_listing(Task& task, const std::string& folder);
  void log(WatchEvent event);

  std::string named_folder_;
  std::string run_folder_;     ///< the same, with every link followed
  std::string server_folder_;  ///< likewise; empty unless this is a server
  std::optional<platform::AppendFile> log_;
  std::map<platform::ProcessId, Task> tasks_;
  std::unordered_map<std::string, int> times_seen_;  ///< by kind and path
  std::unordered_set<std::string> written_;
  std::set<WatchEvent::Kind> noted_;
  std::unordered_map<std::string, bool> is_plain_folder_;  ///< whether no link leads to it
  bool uses_wine_ = false;
};

}  // namespace ballast::evaluate
