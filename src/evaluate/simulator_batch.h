#pragma once

#include <deque>
#include <map>

#include "ballast/evaluate/recording.h"
#include "ballast/evaluate/simulator_model.h"
#include "ballast/evaluate/trial.h"

namespace ballast::evaluate {

/// One call of SimulatorModel::run. Points that render to the same job share a run.
class SimulatorBatch : private Workload {
 public:
  /// `examination` may be null; it takes the details of a batch of one.
  SimulatorBatch(SimulatorModel& model, const Batch& batch,
                 SimulatorModel::Examination* examination);
  std::vector<Outcome> run();

 private:
  struct Run {
    Digest key;
    std::vector<std::size_t> points;
    int attempts = 0;
    bool alone = false;  ///< not to be bundled
  };

  void find_runs();
  bool take_from_cache(std::size_t run);
  std::optional<Launch> next() override;
  void finished(const Launch& launch, const Ending& ending) override;
  void lost(const Launch& launch) override;
  void waiting() override { facilities_.tally.changed(); }

  Recording record(std::size_t run, const Launch& launch, const Ending& ending,
                   std::optional<std::size_t> member);
  Outcome outcome_of(const Point& point, const Recording& recording,
                     const std::vector<Reading>& readings) const;
  bool may_be_set_up(const Recording& recording, const std::vector<Reading>& readings) const;
  void conclude(std::size_t run, const Recording& recording, const std::vector<Reading>& readings,
                bool from_cache);
  void keep_failed(std::size_t run, const Launch& launch);
  void note_failure(std::size_t run, const std::string& details);
  std::string terms_of(const Script& script, bool failed) const;
  void warn_of_coarse_digits();
  const Point& point_of(std::size_t run) const { return batch_.points[runs_[run].points.front()]; }

  SimulatorModel& model_;
  Simulator& simulator_;
  Facilities& facilities_;
  const Batch& batch_;
  SimulatorModel::Examination* examination_;

  std::vector<Run> runs_;
  std::vector<Outcome> outcomes_;
  std::deque<std::size_t> queue_;
  std::map<std::size_t, std::vector<std::size_t>>
      in_flight_;  ///< the runs of each launch, by its first
  std::optional<Trial> trial_;
  /// Failures are stored only once the trial has passed. Otherwise a missing licence, say, would
  /// stay in the cache as failed runs after it was mended.
  std::vector<CacheEntry> withheld_;
  std::map<std::size_t, std::string> failure_details_;
  std::vector<double> resolutions_;  ///< the finest that each reader has seen
};

}  // namespace ballast::evaluate
