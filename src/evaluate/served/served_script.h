#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ballast/evaluate/local/leftovers.h"
#include "ballast/evaluate/local/run_clock.h"
#include "ballast/evaluate/local/script_in_flight.h"
#include "ballast/evaluate/served/server.h"
#include "ballast/evaluate/stopwatch.h"

namespace ballast::evaluate {

/// A script that a server makes. The server's start is not counted in the run's time, since only
/// some runs have to wait for it.
class ServedScript final : public ScriptInFlight {
 public:
  /// All but the launch must outlive this.
  ServedScript(Launch launch, IdleServers& servers, platform::Guardian& guardian,
               Workload& workload)
      : launch_(std::move(launch)), servers_(servers), guardian_(guardian), workload_(workload) {}

  const Launch& launch() const override { return launch_; }
  std::optional<Ending> advance() override;
  void stop() override;
  bool has_stopped() const override;

 private:
  std::optional<Ending> find_server();
  void request();
  /// How the run has ended, if the server has said so.
  std::optional<platform::ProcessExit> listen();
  void keep_timers();
  void take_logs();
  void take_streams() const;
  Ending end(const platform::ProcessExit& exit);

  Launch launch_;
  IdleServers& servers_;
  platform::Guardian& guardian_;
  Workload& workload_;

  Stopwatch since_launch_;
  std::unique_ptr<Server> server_;
  std::optional<RunClock> clock_;  ///< of the server's start, and then of the run
  bool is_requested_ = false;
  platform::ProcessId process_ = -1;  ///< that makes the run, if that is not the server
  bool is_suspended_ = false;
  bool was_continued_ = false;
  IdleMeter meter_;
  std::optional<Stopwatch> stopping_;
  std::vector<platform::ProcessId> members_;  ///< that were asked to end
  Ending ending_;
};

}  // namespace ballast::evaluate
