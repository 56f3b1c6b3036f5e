#pragma once

// Each command is a function of its options, defined in NAME_command.cpp. It throws InputError,
// ModelError or SystemError, which `main` turns into a message and an exit status.

#include <cstdint>
#include <string>
#include <vector>

#include "ballast/session/options.h"

namespace ballast::cli {

enum class Exit { done = 0, system_failed = 1, bad_input = 2, model_failed = 3, interrupted = 130 };

using session::StudyOptions;

struct RunOptions : session::RunOptions {
  bool quiet = false;
};
Exit run_command(const RunOptions& options);

Exit check_command(const StudyOptions& options);

struct EvalOptions : StudyOptions {
  bool json = false;
  std::string points;
  std::string trace;
};
Exit eval_command(const EvalOptions& options);

struct PredictOptions {
  std::string folder;
  std::string points;
  std::size_t jobs = 0;
};
Exit predict_command(const PredictOptions& options);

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
  std::vector<std::string> run_folders;
  std::vector<std::string> words;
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

/// What a run of an FMU runs.
struct FmuOptions {
  std::string fmu;
  std::string unpacked;
  std::string wanted;
};
Exit fmu_command(const FmuOptions& options);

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
  bool every_site = false;
};
Exit climate_command(const ClimateOptions& options);

struct ScenariosOptions {
  std::string out;
  std::vector<std::string> settings;  ///< NAME=VALUE
  std::size_t count = 0;              ///< 0 for one scenario, in the file `out`
};
Exit scenarios_command(const ScenariosOptions& options);

}  // namespace ballast::cli
