#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "ballast/evaluate/job.h"
#include "ballast/platform/guardian.h"
#include "ballast/platform/process_id.h"

namespace ballast::evaluate {

using platform::Guardian;  // Version 0.1 had it in this namespace.

/// Runs the programs that serve a study without being its model: Slurm's commands, Wine's server.
/// All of them end with this object, or with Ballast.
class Tools {
 public:
  Tools();
  Tools(const Tools&) = delete;
  Tools& operator=(const Tools&) = delete;
  ~Tools();

  /// Starts a program in an empty folder. Throws SystemError if it cannot start.
  platform::ProcessId start(const Command& command, const Environment& environment = {});
  /// What it has printed so far.
  std::string output(platform::ProcessId process) const;

  struct Result {
    bool succeeded = false;
    std::string out;
    std::string err;
  };
  /// Waits for a program's end, and kills it if that takes longer than `seconds` or Ctrl-C comes.
  Result wait(platform::ProcessId process, double seconds);
  Result run(const Command& command, double seconds, const Environment& environment = {}) {
    return wait(start(command, environment), seconds);
  }

 private:
  std::filesystem::path scratch_;
  platform::Guardian guardian_;
  std::map<platform::ProcessId, std::filesystem::path> folders_;
  std::size_t count_ = 0;
};

/// The absolute path of an executable file of that name on PATH.
std::optional<std::filesystem::path> find_on_path(const std::string& name);

}  // namespace ballast::evaluate
