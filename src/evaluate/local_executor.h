#pragma once

#include <filesystem>
#include <optional>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/guardian.h"

namespace ballast::evaluate {

/// Runs scripts as child processes, from one event loop that owns every timer and reaps every
/// child. A script is ended with its whole process tree: TERM, then KILL two seconds later.
class LocalExecutor : public Executor {
 public:
  /// `scratch` is removed when the executor or Ballast ends; it may be empty.
  LocalExecutor(std::size_t jobs, std::filesystem::path scratch)
      : jobs_(jobs), scratch_(std::move(scratch)) {}

  std::size_t slots() const override { return jobs_; }
  void run(Workload& workload) override;

 private:
  std::size_t jobs_;
  std::filesystem::path scratch_;
  /// Started with the first workload, so that a replay starts no process.
  std::optional<Guardian> guardian_;
};

/// Runs one script in a folder that is ready for it. Throws Stopped if it is interrupted.
Ending run_script(const Script& script, const std::filesystem::path& folder);

/// The cores that this process may use, by its affinity and its control group's quota.
std::size_t available_cores();

}  // namespace ballast::evaluate
