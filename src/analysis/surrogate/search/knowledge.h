#pragma once

#include "ballast/analysis/surrogate/assessment.h"
#include "ballast/analysis/surrogate/outputs/output_units.h"
#include "ballast/analysis/surrogate/predicted_front.h"
#include "ballast/analysis/surrogate/search/calibration.h"
#include "ballast/analysis/surrogate/search/improvements.h"
#include "ballast/analysis/surrogate/search/overlap.h"
#include "ballast/analysis/surrogate/search/trust_region.h"

namespace ballast::analysis {

/// How far a front is from settled.
struct Standing {
  double regret = 0;      ///< see FrontAssessment
  double inaccuracy = 0;  ///< the same
  double shortfall = 0;   ///< see Verdict
  std::size_t runs_to_settle = 0;
  std::vector<std::string> doubts;  ///< none if it has settled
};

/// What a surrogate study has learned from its runs. It makes none itself, and needs no particular
/// thread.
class Knowledge {
 public:
  struct Round {
    std::size_t runs = 0;  ///< that it was fitted to
    std::size_t designs = 0;
    std::vector<optimize::Design> front;  ///< predicted
  };
  /// Each use of random numbers in a round has its own stream.
  enum class Stream : std::uint64_t { search = 1, report = 2, checks = 3 };

  /// `study` and `context` must outlive it.
  Knowledge(const study::Study& study, Problem problem, Context& context);
  Knowledge(const Knowledge&) = delete;
  Knowledge& operator=(const Knowledge&) = delete;

  /// Takes the context's earlier runs, in rounds as though they were being made.
  void recall(std::span<const EarlierRun> earlier);
  /// Brings outcomes into the units that the surrogate works in.
  void convert(std::vector<evaluate::Outcome>& outcomes);
  /// The outcomes must have been converted.
  void add(const MadeRuns& finished);
  bool can_fit() const;

  /// Fits the surrogate to all runs so far, and finds its front.
  const Standing& fit(std::span<const PlannedRun> pending);
  /// The next runs, from the last fit and its pending runs.
  std::vector<PlannedRun> place(std::size_t count, std::span<const PlannedRun> pending);

  /// The objectives of those designs that the surrogate now predicts to be feasible.
  std::vector<optimize::Objectives> points_of(const std::vector<optimize::Design>& designs,
                                              bool for_report = true) const;
  /// Without <uq>, the same for the best of the first runs.
  std::vector<optimize::Objectives> points_of_runs(std::size_t runs) const;
  /// Of the last fit, near the runs.
  std::vector<optimize::Design> search_front(Purpose purpose) const;
  std::uint64_t seed_of(Stream stream) const;

  const study::Study& study() const { return study_; }
  const Problem& problem() const { return problem_; }
  const Encoding& encoding() const { return encoding_; }
  const OutputUnits& units() const { return units_; }
  Campaign& campaign() { return campaign_; }
  const Campaign& campaign() const { return campaign_; }
  const Surrogate& surrogate() const { return surrogate_; }
  const std::vector<optimize::Design>& initial() const { return initial_; }
  const std::vector<Round>& rounds() const { return rounds_; }
  const Standing& standing() const { return standing_; }
  std::size_t recalled_runs() const { return recalled_; }

 private:
  void weigh_runs();
  /// Sets `best_made_` and `region_`.
  void rank_runs();
  void assess(std::span<const PlannedRun> pending);
  /// The share of the front's hypervolume that the front of an earlier round lacks.
  double gain_since(const Round& round) const;
  void judge();

  const study::Study& study_;
  Problem problem_;  ///< in `units_`
  OutputUnits units_;
  Encoding encoding_;
  Campaign campaign_;
  Surrogate surrogate_;
  optimize::Random random_;
  std::vector<optimize::Design> initial_;
  std::size_t recalled_ = 0;
  std::vector<Round> rounds_;
  std::vector<optimize::Design>
      best_made_;  ///< the designs of the runs that are predicted to be best
  TrustRegion region_;
  Calibration calibration_;
  FrontAssessment assessment_;                ///< with <uq>
  std::optional<Improvements> improvements_;  ///< without
  optimize::Extent extent_;
  Standing standing_;
};

}  // namespace ballast::analysis
