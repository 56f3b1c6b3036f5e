#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "ballast/evaluate/job.h"

namespace ballast::evaluate {

/// A script to execute in a folder that is ready for it.
struct Launch {
  std::size_t id = 0;
  std::string
      name;  ///< the same whenever this run is asked for; empty unless the executor is remote
  std::filesystem::path folder;
  Script script;
  std::size_t stage = 0;  ///< of a chain, whose stages may take very different times
};

/// How a script ended.
struct Ending {
  enum class Kind { completed, bad_exit, signalled, timed_out, idle, not_started };
  Kind kind = Kind::completed;
  std::size_t command = 0;  ///< the last one that was started
  int code = 0;             ///< its exit code or signal, or errno if it did not start
  bool all_exits_zero = true;
  double seconds = 0;
  /// `possible` if Ballast stood still for a while, and may not have seen the script do so too.
  enum class Pause { none, possible, suspended } pause = Pause::none;
  std::size_t watched_bytes = 0;  ///< how much of the watch log is the run's; 0 if there is none
  std::string left_running;       ///< the names of processes that it left behind idle
  /// The name of the watched server that made the run. The log of its start is in kStartLogFile.
  std::string server;
  std::optional<std::string> dialog;  ///< the words of the one that it was found waiting on
};

/// What an executor takes scripts from, and reports back to, all on one thread.
class Workload {
 public:
  virtual ~Workload() = default;
  /// Nothing if no script is waiting. There may be more after the next one has finished.
  virtual std::optional<Launch> next() = 0;
  virtual void finished(const Launch& launch, const Ending& ending) = 0;
  /// The script was cut off through no fault of its own. It is handed out again, in a new folder.
  virtual void lost(const Launch& /*launch*/) {}
  /// Called a few times a second while scripts run.
  virtual void waiting() {}
  /// A script is held up, for a reason that the user should be told.
  virtual void delayed(const std::string& /*why*/) {}
};

class Executor {
 public:
  virtual ~Executor() = default;
  /// How many scripts can run at once.
  virtual std::size_t slots() const = 0;

  /// Whether scripts run on other machines, and outlive a Ballast that is killed.
  virtual bool is_remote() const { return false; }

  /// The folder in which a killed Ballast had the script of this name started, if there is one. A
  /// launch in that folder is then waited for, not started.
  virtual std::optional<std::filesystem::path> adopt(const std::string& /*name*/) {
    return std::nullopt;
  }

  /// The study has all that it needs: what was not adopted can go.
  virtual void discard_leftovers() {}
  /// Returns when the workload is exhausted, or soon after an interruption; scripts that were cut
  /// off are not reported. However it ends, none is left running.
  virtual void run(Workload& workload) = 0;
};

}  // namespace ballast::evaluate
