#pragma once

#include <map>
#include <optional>

#include "ballast/evaluate/simulator/run_maker.h"
#include "ballast/evaluate/simulator/run_store.h"
#include "ballast/evaluate/simulator/simulator_model.h"
#include "ballast/evaluate/simulator/trial.h"

namespace ballast::evaluate {

/// One call of SimulatorModel::run. Points that render to the same job share a run.
class SimulatorBatch {
 public:
  /// `examination` may be null; it takes the details of a batch of one, whose run is always made.
  SimulatorBatch(SimulatorModel& model, const Batch& batch,
                 SimulatorModel::Examination* examination);
  std::vector<Outcome> run();

 private:
  struct Run {
    Digest key;
    std::vector<std::size_t> points;
    bool has_failed_before = false;  ///< so that failing again is no sign of an outage
  };

  void find_runs();
  void take_or_order(std::size_t run);
  void test_doubt(std::size_t run, const CachedRun& cached);
  void examine(const std::optional<CachedRun>& cached);
  bool receive(std::size_t run, RunResult& result, const Launch& launch, std::size_t turn);
  void conclude(std::size_t run, const RunResult& result, bool from_cache);
  std::vector<std::shared_ptr<const Series>> series_of(const RunResult& result);
  void look_into_streak();
  void keep_failed(std::size_t run, const Launch& launch);
  void note_failure(std::size_t run, const std::string& details);
  void warn_of_coarse_digits();
  void warn_of_read_originals(const Recording& recording);
  const Point& point_of(std::size_t run) const { return batch_.points[runs_[run].points.front()]; }

  ModelState& state_;
  Simulator& simulator_;
  Facilities& facilities_;
  const Batch& batch_;
  SimulatorModel::Examination* examination_;

  RunMaker maker_;
  std::vector<Run> runs_;
  std::vector<Outcome> outcomes_;
  std::optional<Trial> trial_;
  /// Failures are stored only once the trial has passed. Otherwise a missing licence, say, would
  /// stay in the cache as failed runs after it was fixed.
  std::vector<CacheEntry> withheld_;
  std::map<std::size_t, std::string> failure_details_;
  std::string last_failure_;         ///< its details
  std::vector<double> resolutions_;  ///< the finest that each reader has seen
  /// The latest of each series, for the next run to share.
  std::vector<std::shared_ptr<const std::vector<double>>> grids_;
};

}  // namespace ballast::evaluate
