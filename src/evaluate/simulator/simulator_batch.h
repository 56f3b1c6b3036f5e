#pragma once

#include <functional>
#include <map>
#include <memory>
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

  // In place of `run`, a stage of a chain takes its points as they arrive, and has its runs made
  // among those of other stages: `open`, `add` for each point that comes, `close`, and `finish`.

  using Listener = std::function<void(std::size_t point, const Outcome&)>;
  void open(Listener listener);
  /// The batch must hold that point by now.
  void add(std::size_t point);
  /// Whether the next new run will be one of those that decide if the model works.
  bool picks_trial() const { return !trial_->passed() && trial_->includes(runs_.size()); }
  void close();
  void finish();

  bool has_orders() const { return maker_.has_orders(); }
  Workload& workload() { return maker_.workload(); }
  /// Whether `settle_alone` must be called, with the executor at rest, before it can go on.
  bool must_be_alone() const { return maker_.is_paused(); }
  void settle_alone();

 private:
  struct Run {
    Digest key;
    std::vector<std::size_t> points;
    bool has_failed_before = false;     ///< so that failing again is no sign of an outage
    std::unique_ptr<RunResult> result;  ///< for the points that are still to be added
  };

  /// Returns whether the run is new.
  bool find_run(std::size_t point, std::size_t& run);
  void take_or_order(std::size_t run);
  void test_doubt(std::size_t run, const CachedRun& cached);
  void examine(const std::optional<CachedRun>& cached);
  bool receive(std::size_t run, RunResult& result, const Launch& launch, std::size_t turn);
  void conclude(std::size_t run, const RunResult& result, bool from_cache);
  void conclude_point(std::size_t point, const RunResult& result, bool is_first, bool from_cache);
  void judge_trial();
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
  Listener listener_;
  std::vector<Run> runs_;
  std::map<Digest, std::size_t> run_with_key_;
  std::vector<std::size_t> doubted_;  ///< runs that wait for `settle_alone`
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
