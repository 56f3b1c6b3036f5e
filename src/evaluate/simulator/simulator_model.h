#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/cache.h"
#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/evaluate/files/run_files.h"
#include "ballast/evaluate/files/run_folders.h"
#include "ballast/evaluate/model.h"
#include "ballast/evaluate/simulator/simulator.h"
#include "ballast/evaluate/tally.h"

namespace ballast::evaluate {

/// What a model is run with. All of it must outlive the model.
struct Facilities {
  Cache& cache;
  Executor& executor;
  RunFolders& folders;
  Tally& tally;
  Warn warn;
  bool retry_failed = false;  ///< run again what the cache holds as failed
  bool trust_cache = false;   ///< use cached runs although a file that they read has changed
  /// Gets a sentence on why runs are made or delayed. Unlike a warning, it is not saved with
  /// results.
  std::function<void(const std::string&)> tell;
  /// Neither of these is ever part of a model, even if it lies in a folder that is.
  std::filesystem::path cache_file;
  std::filesystem::path results_folder;
  std::optional<std::string> remote_setup;  ///< what a cluster's nodes run first
};

struct ModelState;

/// How points are put into words. Only the study knows their names.
struct PointWriter {
  /// "pv = 3.2, price = 0.21", with advice where a value may be why a run failed.
  std::function<std::string(const Point&)> describe;
  /// A CSV header, and a run's line under it, for exporting the cache.
  std::string header;
  std::function<std::string(const Point&, const Outcome&)> row;
};

/// A simulator as a Model: it looks each point up in the cache, runs the rest in folders of their
/// own, and stores each run as it finishes.
///
/// Runs may fail, and the study goes on. But if several runs from all over the first batch fail
/// alike, the fault is in the set-up, and `run` throws ModelError with the details of one.
class SimulatorModel : public Model {
 public:
  struct Options {
    std::string study_folder;  ///< absolute
    int retries = 0;
    std::size_t trial_runs = 8;  ///< how many must fail alike
    PointWriter writer;
    std::string study_file;  ///< its name in the study's folder
    std::string study_name;
    std::vector<std::string> ignored;    ///< absolute patterns of files that never count
    std::vector<std::string> declared;   ///< the files of <depends>
    std::vector<std::string> templates;  ///< the files that inputs are made from
    double retry_wait_seconds = 0;
    bool watch = true;
    /// The user's files of which runs get edited copies, each with the name of its copy.
    std::vector<std::pair<std::string, std::string>> edited;
    std::string stage;  ///< its name in a chain; empty if it is in none
  };

  struct CachedPoint {
    Point point;
    Outcome outcome;
  };

  /// A fresh run in detail.
  struct Examination {
    Outcome outcome;
    std::vector<Reading> readings;
    double seconds = 0;
    std::size_t stored_bytes = 0;
    std::size_t folder_bytes = 0;
    RunFiles files;
    /// What a study would take from the cache for the point, if that is a success.
    std::optional<Outcome> cached;
    /// The same for another point, of the latest study that made runs.
    std::optional<CachedPoint> sample;
  };

  SimulatorModel(Simulator& simulator, Facilities facilities, Options options);

  const std::vector<Output>& outputs() const override;
  std::vector<Outcome> run(const Batch& batch) override;
  void stream(const Feed& feed) override;
  /// What `run` would take from the cache for the point, if anything. It makes and counts no run.
  std::optional<Outcome> cached(const Point& point);
  /// Makes the run whatever the cache holds, and stores it unless that has a valid success.
  Examination examine(const Point& point);
  /// Makes a run that is neither counted nor stored. Throws Stopped if it is interrupted.
  Outcome repeat(const Point& point);

  /// Makes the two stages of one chain, so that neither may read a file that the other's runs write
  /// outside their folders. Each must outlive the other's runs.
  void join(SimulatorModel& other);

  Digest key(const Point& point);
  /// How many points' runs gave each warning, of the simulator or about it.
  const std::map<std::string, std::size_t>& remarks() const;

  /// Points that give the simulator the same inputs share a run.
  struct Sharing {
    std::size_t distinct_runs = 0;
    std::size_t repeated_points = 0;  ///< those that took the run of another point of their batch
  };
  Sharing sharing() const;

 private:
  friend class SimulatorBatch;

  std::shared_ptr<ModelState> state_;
};

}  // namespace ballast::evaluate
