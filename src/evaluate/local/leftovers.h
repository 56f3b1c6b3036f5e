#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/executor.h"
#include "ballast/platform/process_id.h"

namespace ballast::evaluate {

/// Tells whether a set of processes works, from its processor time at successive moments.
class IdleMeter {
 public:
  /// Whether it is time for another `add`, to notice a rest of `allowed` seconds.
  bool is_due(double now, double allowed) const { return now - looked_at_ >= allowed / 4; }
  void add(double now, double processor_seconds);
  double idle_seconds() const { return looked_at_ - worked_at_; }

 private:
  double work_ = 0;
  double looked_at_ = 0;
  double worked_at_ = 0;
};

/// What earlier runs have shown of the processes that a model's commands leave behind.
struct LeftoverHabits {
  std::size_t commands = 0;
  bool leaves_any = false;
  std::set<std::string> idlers;  ///< those that stayed idle while a run waited for them
};

/// The processes that a command left running. One of them may be the solver, which a launcher has
/// put in the background, so the run is over only when they have ended or have fallen idle.
class Leftovers {
 public:
  /// `watcher` is -1 for a command that was not watched. The first two must outlive this.
  Leftovers(const Launch& launch, LeftoverHabits& habits, platform::ProcessId session,
            platform::ProcessId watcher)
      : launch_(launch), habits_(habits), session_(session), watcher_(watcher) {}

  enum class State {
    working,
    gone,   ///< or only known helpers are left, such as a display server
    idle,   ///< and the results are there
    stuck,  ///< idle for long, with a result missing or still open
  };
  /// `seconds` counts from the command's end.
  State look(double seconds);

  /// Those that were waited for at the last look, and their names.
  const std::vector<platform::ProcessId>& members() const { return members_; }
  std::string names() const;

  /// How long they may be idle, when the results are there and when they are not.
  static double patience(const Script& script, bool results_are_there);

 private:
  void find_members();
  bool results_are_there() const;

  const Launch& launch_;
  LeftoverHabits& habits_;
  platform::ProcessId session_;
  platform::ProcessId watcher_;
  std::vector<platform::ProcessId> members_;
  std::set<std::string> names_;
  IdleMeter meter_;
  double next_look_ = 0;
};

/// Holds a run's folder in its environment, by which processes that left its session are found.
constexpr const char* kRunVariable = "BALLAST_RUN";

}  // namespace ballast::evaluate
