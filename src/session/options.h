#pragma once

// Each member is the flag of the same name in docs/commands.md. An empty path means the default.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ballast::session {

/// What `ballast run`, `check` and `eval` share.
struct StudyOptions {
  std::string study = "study.xml";    ///< the file, or its folder
  std::vector<std::string> settings;  ///< --set, as NAME=VALUE
  std::size_t jobs = 0;               ///< 0 for the cores available
  std::string cache;
  bool no_cache = false;
  bool keep_runs = false;
  bool retry_failed = false;
  std::string scratch;
  bool trust_cache = false;

  // These two have no flag.

  /// The `ballast` program, which Slurm's tasks, FMUs and a built-in model with process="true" run.
  /// The default is the one on PATH.
  std::string ballast_program;
  /// Whether SIGINT, SIGTERM and SIGHUP stop the study, and not the process, while it runs.
  bool catch_signals = true;
};

/// Flags that replace what the study's <slurm> says.
struct SlurmFlags {
  std::string partition;
  std::string account;
  std::string time;
  std::string memory;
  std::vector<std::string> setup;
};

struct RunOptions : StudyOptions {
  std::string out;
  std::optional<std::uint64_t> seed;
  std::size_t max_runs = SIZE_MAX;
  bool evaluations = false;
  std::string executor = "local";
  SlurmFlags slurm;
  bool reuse = false;
};

}  // namespace ballast::session
