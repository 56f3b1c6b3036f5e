#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/local/leftovers.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process_id.h"

namespace ballast::evaluate {

class IdleServers;

/// Runs scripts as child processes, from one event loop that owns every timer and reaps every
/// child. A script is ended with its whole process tree: TERM, then KILL two seconds later.
class LocalExecutor : public Executor {
 public:
  /// `scratch` is removed when the executor or Ballast ends; it may be empty.
  LocalExecutor(std::size_t jobs, std::filesystem::path scratch);
  LocalExecutor(const LocalExecutor&) = delete;
  LocalExecutor& operator=(const LocalExecutor&) = delete;
  ~LocalExecutor() override;

  std::size_t slots() const override { return jobs_; }
  void run(Workload& workload) override;

 private:
  std::size_t jobs_;
  std::size_t threads_;  ///< each job's share of the cores
  std::filesystem::path scratch_;
  /// Started with the first workload, so that a replay starts no process.
  std::optional<platform::Guardian> guardian_;
  LeftoverHabits habits_;
  std::vector<platform::ProcessId> watchers_;  ///< those that are still to be reaped
  std::unique_ptr<IdleServers> servers_;
};

/// Runs one script in a folder that is ready for it. Throws Stopped if it is interrupted.
Ending run_script(const Script& script, const std::filesystem::path& folder);

}  // namespace ballast::evaluate
