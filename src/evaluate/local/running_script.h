#pragma once

#include <optional>
#include <vector>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/local/leftovers.h"
#include "ballast/evaluate/local/run_clock.h"
#include "ballast/evaluate/local/script_in_flight.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process_id.h"

namespace ballast::evaluate {

/// What the scripts of one executor share.
struct ScriptHost {
  platform::Guardian& guardian;
  LeftoverHabits& habits;
  std::vector<platform::ProcessId>&
      watchers;  ///< takes those that outlive their script, to reap them later
  Workload& workload;
};

/// One script, from its first command until its last process is gone.
class RunningScript final : public ScriptInFlight {
 public:
  RunningScript(Launch launch, ScriptHost host) : launch_(std::move(launch)), host_(host) {}
  RunningScript(const RunningScript&) = delete;
  RunningScript& operator=(const RunningScript&) = delete;
  ~RunningScript() override { kill_what_is_left(); }

  const Launch& launch() const override { return launch_; }
  std::optional<Ending> advance() override;
  void stop() override;
  bool has_stopped() const override;

 private:
  std::optional<Ending> start_command();
  std::optional<Ending> follow_command();
  std::optional<Ending> follow_leftovers();
  std::optional<Ending> next_command();
  bool may_have_leftovers();
  bool is_idle();
  void explain_wait(const std::string& why);
  std::optional<Ending> end(Ending::Kind kind, int code);
  void kill_what_is_left();

  Launch launch_;
  ScriptHost host_;
  Stopwatch since_launch_;
  std::optional<RunClock> clock_;  ///< from the first command on
  std::size_t started_ = 0;
  platform::ProcessId command_ = -1;  ///< until it is reaped
  platform::ProcessId watcher_ = -1;  ///< of the latest command, until it is reaped
  bool watched_ = true;
  bool is_suspended_ = false;
  bool explained_ = false;
  /// Of the commands. An id is not given to another process while a process is in its session, so
  /// one that is seen to be empty leaves this list.
  std::vector<platform::ProcessId> sessions_;
  std::optional<Leftovers> leftovers_;
  double command_ended_at_ = 0;
  IdleMeter meter_;
  std::optional<Stopwatch> stopping_;
  Ending::Kind why_stopped_ = Ending::Kind::timed_out;
  std::vector<platform::ProcessId> members_;  ///< that were asked to end
  Ending ending_;
};

}  // namespace ballast::evaluate
