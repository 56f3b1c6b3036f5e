#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ballast::evaluate {

struct SlurmOptions {
  std::vector<std::string> sbatch_arguments;  ///< such as --partition=short
  std::vector<std::string> setup;             ///< lines of bash that each task runs first
  std::optional<double> task_seconds;         ///< the time limit among the arguments
  std::size_t most_tasks = 100;               ///< in the queue at once
  std::optional<std::size_t> pack;            ///< runs in a task; nothing to go by their duration
  std::optional<double> poll_seconds;         ///< between calls of squeue; nothing to back off
};

}  // namespace ballast::evaluate
