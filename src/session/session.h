#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "ballast/adapters/adapter.h"
#include "ballast/evaluate/cache/cache.h"
#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/files/run_folders.h"
#include "ballast/evaluate/slurm/options.h"
#include "ballast/evaluate/tally.h"
#include "ballast/platform/signals.h"
#include "ballast/session/options.h"
#include "ballast/study/study.h"

namespace ballast::session {

/// The study that the options name, with their --set applied.
study::Study load_study(const StudyOptions& options);

/// The same from the study's text, as though it were in `file`.
study::Study load_study(std::string source, const std::filesystem::path& file,
                        const std::vector<std::string>& settings);

/// Where a study's cache is unless --cache says otherwise.
std::filesystem::path default_cache(const std::filesystem::path& study_folder);

/// How a session talks to its program, which may have a thread of its own, as the command line's
/// watchdog does. `warn` and `note` are those of a Listener.
struct Hooks {
  Warn warn;
  std::function<void(const std::string&)> note;

  using Pause = std::unique_lock<std::recursive_mutex>;
  /// Keeps that thread away while the result lives. It is held while simulators run, and while
  /// anything changes that StudyRun::write_interrupted reads.
  std::function<Pause()> pause = [] { return Pause(); };
};

/// A study's model, wired to a cache, an executor and folders. Making one checks the model and
/// writes nothing; call `start` before the first run.
class Session {
 public:
  /// Failed and kept runs go under `records`; if that is empty, beside the default cache.
  Session(study::Study study, const StudyOptions& options, Hooks hooks,
          const std::filesystem::path& records = {},
          const std::optional<evaluate::SlurmOptions>& slurm = std::nullopt);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Opens the cache. From here on Ctrl-C asks for a stop, which lasts until the session ends.
  void start();
  /// Says what the simulator warned of, and where kept runs are.
  void finish();

  /// Removes the failed runs and the cluster's jobs that a finished study no longer needs.
  void discard_leftovers();

  const study::Study& study() const { return study_; }
  adapters::Adapter& model() { return *adapter_; }
  evaluate::Tally& tally() { return tally_; }
  evaluate::Cache& cache() { return cache_; }
  const std::filesystem::path& cache_file() const { return cache_file_; }

  /// Whether <uq> keeps the inputs that only formulas use out of its runs. Series are fitted to the
  /// runs in all the inputs, and a built-in model's runs cost too little.
  bool spares_formula_inputs() const { return !adapter_->is_fast() && adapter_->series().empty(); }
  /// Checks the study against its model, and says how many runs it takes at most. For a chain, each
  /// is a run of every stage.
  std::size_t plan_runs() const;

  std::size_t jobs() const { return executor_->slots(); }
  /// For Ballast's own computing: no more than the jobs, or than the cores.
  std::size_t own_threads() const;
  evaluate::Point nominal_point() const {
    study::require_nominal_design(study_.variables);
    return study_.variables.nominal_point();
  }

  const Hooks& hooks() const { return hooks_; }
  /// Gives each warning once, and keeps it for the results.
  const Warn& warn() const { return warn_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  /// Destroyed last, so that a signal cannot end the process while runs are being stopped.
  struct StopScope {
    std::optional<platform::StopSignals> signals;
    ~StopScope();
  };

  StopScope stop_;
  bool catches_signals_;
  Hooks hooks_;
  study::Study study_;
  std::filesystem::path cache_file_;  ///< empty for none
  std::vector<std::string> warnings_;
  Warn warn_;
  evaluate::Tally tally_;
  evaluate::Cache cache_;
  evaluate::RunFolders folders_;
  std::unique_ptr<evaluate::Executor> executor_;
  std::unique_ptr<adapters::Adapter> adapter_;
};

}  // namespace ballast::session
