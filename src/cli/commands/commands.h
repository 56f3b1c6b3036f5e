#pragma once

// Each command is a function of its options, defined in NAME_command.cpp. It throws InputError,
// ModelError or SystemError, which `main` turns into a message and an exit status.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ballast::cli {

enum class Exit { done = 0, system_failed = 1, bad_input = 2, model_failed = 3, interrupted = 130 };

/// What `run`, `check` and `eval` share. An empty path means the default.
struct StudyOptions {
  std::string study = "study.xml";
  std::vector<std::string> settings;  ///< NAME=VALUE
  std::size_t jobs = 0;               ///< 0 for the cores available
  std::string cache;
  bool no_cache = false;
  bool keep_runs = false;
  bool retry_failed = false;
  std::string scratch;
  bool trust_cache = false;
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
  bool quiet = false;
  std::string executor = "local";
  SlurmFlags slurm;
};
Exit run_command(const RunOptions& options);

Exit check_command(const StudyOptions& options);

struct EvalOptions : StudyOptions {
  bool json = false;
  std::string points;
  std::string trace;
};
Exit eval_command(const EvalOptions& options);

/// Lists all built-in models if `name` is empty.
Exit models_command(const std::string& name);

Exit report_command(const std::string& folder);

struct ModelOptions {
  std::string name;
  std::string in;
  std::string out;
  std::string trace;
  std::string program;
};
Exit model_command(const ModelOptions& options);

struct InitOptions {
  std::string name;  ///< of an example or a starter
  bool list = false;
  std::string command;
  std::vector<std::string> inputs;
  std::vector<std::string> outputs;
  std::vector<std::string> uncertain;  ///< NAME[=LOW..HIGH]
  std::vector<std::string> design;
  std::string folder;
  bool force = false;
};
Exit init_command(const InitOptions& options);

struct ImportOptions {
  std::string format;
  std::string source;
  std::string design_space;
  std::string samples;
  std::string outputs;  ///< names, with commas between
  std::string folder;
  bool force = false;
};
Exit import_command(const ImportOptions& options);

struct CacheOptions {
  std::string target;  ///< a cache, a study or a study's folder
  std::string cache;
  std::string other;  ///< the file to import, or to export to
  std::string max_size;
  std::string older_than;
  bool failed = false;
  bool json = false;
};
Exit cache_stats_command(const CacheOptions& options);
Exit cache_export_command(const CacheOptions& options);
Exit cache_import_command(const CacheOptions& options);
Exit cache_prune_command(const CacheOptions& options);

/// What a Slurm task runs.
Exit worker_command(const std::string& task_file);

/// An empty list means the values that suit the sites.
struct ClimateOptions {
  std::string folder = ".";
  std::string out = "results";
  std::vector<std::string> by;
  std::vector<std::string> settings;  ///< NAME=VALUE
  std::vector<std::string> metrics;
  std::vector<std::size_t> neighbours;
  std::vector<double> min_distances;
  std::vector<std::size_t> min_samples;
  std::vector<std::size_t> min_cluster_sizes;
  std::size_t min_clusters = 2;
  std::uint64_t seed = 1;
  std::size_t jobs = 0;
};
Exit climate_command(const ClimateOptions& options);

struct ScenariosOptions {
  std::string out;
  std::vector<std::string> settings;  ///< NAME=VALUE
  std::size_t count = 0;              ///< 0 for one scenario, in the file `out`
};
Exit scenarios_command(const ScenariosOptions& options);

}  // namespace ballast::cli
