#pragma once

#include <functional>
#include <string>

#include "ballast/evaluate/cache.h"
#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/file_digests.h"
#include "ballast/evaluate/model.h"
#include "ballast/evaluate/run_folders.h"
#include "ballast/evaluate/simulator.h"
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
};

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
  };

  /// A run in detail.
  struct Examination {
    Outcome outcome;
    std::vector<Reading> readings;
    double seconds = 0;
    std::size_t stored_bytes = 0;
    std::size_t folder_bytes = 0;  ///< 0 if the run came from the cache
  };

  SimulatorModel(Simulator& simulator, Facilities facilities, Options options)
      : simulator_(simulator), facilities_(std::move(facilities)), options_(std::move(options)) {}

  const std::vector<Output>& outputs() const override { return simulator_.outputs(); }
  std::vector<Outcome> run(const Batch& batch) override;
  Examination examine(const Point& point);

  Digest key(const Point& point);
  /// How many points' runs gave each of the simulator's own warnings.
  const std::map<std::string, std::size_t>& remarks() const { return remarks_; }

 private:
  friend class SimulatorBatch;

  Simulator& simulator_;
  Facilities facilities_;
  Options options_;
  FileDigests digests_;
  bool proven_ = false;  ///< past the first batch's trial
  bool header_stored_ = false;
  std::vector<bool> warned_of_digits_;
  std::map<std::string, std::size_t> remarks_;
};

}  // namespace ballast::evaluate
