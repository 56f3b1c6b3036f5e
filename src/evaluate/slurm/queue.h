#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "ballast/evaluate/local/tools.h"

namespace ballast::evaluate {

/// Slurm's commands. A job array is known by its name, which is chosen before it is submitted, so
/// that a job can be found again even if Ballast is killed while it submits. Nothing here needs
/// accounting.
class SlurmQueue {
 public:
  SlurmQueue() = default;
  /// Every command goes to the clusters that sbatch's arguments or SBATCH_CLUSTERS name.
  explicit SlurmQueue(const std::vector<std::string>& sbatch_arguments);

  /// Throws InputError if Slurm's commands are not on PATH.
  static void require_installed();

  /// The most tasks that the site allows in one array.
  std::size_t largest_array();

  enum class Answer {
    accepted,  ///< or not known to be refused: the queue will tell
    full,      ///< a limit on queued jobs; fewer, or later, may pass
  };
  /// Submits `folder`/job.sh with indices from 0. Throws InputError if Slurm refuses its options.
  Answer submit(const std::string& name, std::size_t tasks, const std::filesystem::path& folder,
                const std::vector<std::string>& arguments);

  /// The user's tasks that have not ended, by name and index; nothing if Slurm does not answer.
  using Tasks = std::set<std::pair<std::string, std::size_t>>;
  std::optional<Tasks> live_tasks();

  /// Slurm's reason for each job that had a pending task at the last `live_tasks`, by name.
  const std::map<std::string, std::string>& pending() const { return pending_; }
  /// Whether a job that is pending for this reason will never start with its present options.
  static bool never_clears(std::string_view reason);

  void cancel(const std::string& name);

  /// What the last command that failed said.
  const std::string& last_error() const { return last_error_; }

 private:
  Tools::Result call(const char* program, std::vector<std::string> arguments);

  Tools tools_;
  std::string clusters_;  ///< with commas between; empty for the local one
  std::map<std::string, std::string> pending_;
  std::optional<std::size_t> largest_array_;
  std::string last_error_;
};

}  // namespace ballast::evaluate
