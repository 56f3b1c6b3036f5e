#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "ballast/analysis/context.h"
#include "ballast/analysis/uq/box_outline.h"
#include "ballast/study/study.h"
#include "ballast/uq/chaos/sobol_indices.h"

namespace ballast::analysis {

/// One number that is reported for each design: a column of pareto.csv.
struct Measure {
  std::string name;  ///< "lcoe_mean", "lcoe_p_below_300"; without <uq>, "lcoe"
  std::string unit;
  std::size_t output = 0;  ///< among the model's outputs
  study::Statistic statistic;
  /// If set, the measure is not the statistic but the probability of a value within these limits.
  std::optional<study::Limits> within;
};

/// A measure that is optimised.
struct Goal {
  std::size_t measure = 0;
  bool maximize = false;
};

/// A measure that is constrained.
struct Requirement {
  std::size_t measure = 0;
  study::Limits limits;
};

/// What is known of one output at one design of a robust study, beside its measures.
struct OutputDetail {
  double loo = 0;
  std::vector<double> sobol_first;  ///< by Variables::uncertain; empty if the method gives none
  std::vector<double> sobol_total;
  /// The quantiles at 1%, 2%, ... 99%: for the objectives' outputs at Front::compared designs.
  std::vector<double> percentiles;
  BoxOutline box;                      ///< at the same designs
  std::vector<uq::SobolIndex> groups;  ///< by Variables::groups, if there are indices
  /// The share of the variance that a random simulator causes itself, if that is known.
  std::optional<double> noise_share;
};

struct FrontDesign {
  std::vector<double> coordinates;  ///< along Variables::design
  std::vector<double> values;       ///< by Front::measures
  /// For every value that a surrogate predicted. Otherwise for probabilities, and NaN for the rest.
  std::vector<double> standard_errors;
  std::vector<OutputDetail> outputs;  ///< by the model's outputs; empty without <uq>
  std::size_t failed_runs = 0;
};

/// A design that the study names, with the statistics of runs of its own.
struct ReferenceDesign {
  std::string name;
  FrontDesign design;
};

/// For one output of the objectives, how likely one design is to do better than another when both
/// meet the same conditions.
struct Comparison {
  std::size_t output = 0;
  bool higher_is_better = false;
  /// beats[i][j] is for Front::compared[i] against Front::compared[j].
  std::vector<std::vector<double>> beats;
  /// For each of Front::compared against Front::nominal_best; empty if there is none.
  std::vector<double> beats_nominal;
  /// The fewest different points that a probability was counted from, which bounds its error.
  std::size_t samples = 0;

  /// The standard error of a probability of a half, which is the largest.
  double largest_error() const { return 0.5 / std::sqrt(static_cast<double>(samples)); }
};

struct Generation {
  std::size_t evaluations = 0;  ///< model runs so far
  std::size_t designs = 0;      ///< designs so far
  double hypervolume = 0;       ///< see optimize::scaled_hypervolume
};

/// What repeated starts on one objective found; see optimize::StartsSummary.
struct Starts {
  std::size_t count = 0;
  std::size_t optima = 0;
  std::size_t reached_best = 0;
  double chance_of_new_optimum = 0;
};

/// A surrogate's prediction against runs that it never saw.
struct FrontCheck {
  std::size_t design = 0;  ///< among Front::designs
  std::size_t measure = 0;
  std::size_t runs = 0;
  double predicted = 0;
  double predicted_error = 0;  ///< standard errors
  double measured = 0;         ///< NaN if too many of the runs failed
  double measured_error = 0;
  bool agrees = false;
};

/// Whether a front that a surrogate predicted can be trusted.
struct Verdict {
  bool trusted = false;
  std::vector<std::string> doubts;  ///< why not, each a clause
  std::vector<FrontCheck> checks;
  std::size_t training_runs = 0;
  /// The share of the best hypervolume that the front probably lacks.
  std::optional<double> shortfall;
  /// About how many more runs would settle it; 0 if it has settled.
  std::optional<std::size_t> runs_to_settle;
  /// Whether each design's values are those of a run, as they are without <uq>.
  bool is_of_runs = false;
  std::size_t reused_runs = 0;  ///< earlier ones that it started from
};

/// What an optimisation found.
struct Front {
  /// Why the search ended.
  enum class Stop { generations, stalled, exhausted, converged, max_runs, max_time, interrupted };

  Status status = Status::done;
  Stop stop = Stop::generations;
  std::vector<evaluate::Output> outputs;
  std::vector<Measure> measures;
  std::vector<Goal> goals;
  std::vector<Requirement> requirements;

  /// The feasible designs that no other dominates, from the best in the first objective on.
  std::vector<FrontDesign> designs;
  /// Positions in `designs`, if there are any.
  std::size_t knee = 0;
  std::vector<std::size_t> ends;  ///< the best for each goal
  /// Positions in `designs`, ascending. For a small front these are all designs; for a large one,
  /// the knee, the ends and an evenly spaced sample of the rest.
  std::vector<std::size_t> compared;
  std::vector<Comparison> comparisons;

  /// Replaces `designs` when none is feasible.
  std::optional<FrontDesign> least_infeasible;
  /// The design that is best when uncertainty is ignored, with its statistics under uncertainty.
  std::optional<FrontDesign> nominal_best;

  std::vector<Generation> history;
  std::size_t failed_designs = 0;
  std::optional<Starts> starts;
  std::optional<Verdict> verdict;  ///< set by the surrogate strategy, and only by it
  /// How far the nested strategy has searched for the best design of each objective.
  enum class Ends { settled, moving, left };
  Ends state_of_ends = Ends::settled;
  /// Designs that were left out, because they differ from others only within their errors.
  std::size_t designs_within_errors = 0;
  /// The surrogate behind the front, for `predict_designs`. Empty if there is none.
  std::string packed_surrogate;
  std::vector<ReferenceDesign> references;
};

inline Front::Stop stop_of(const evaluate::Stopped& stopped) {
  return status_of(stopped) == Status::budget ? Front::Stop::max_runs : Front::Stop::interrupted;
}

/// Whether the study's <optimize> takes the surrogate strategy. That is the default for a robust
/// study of an external simulator, unless the study needs the nested strategy.
bool uses_surrogate(const study::Study& study);

/// Runs the study's <optimize>. On evaluate::Stopped it returns the front so far.
Front find_front(const study::Study& study, Context& context);

/// Checks <optimize> against the model's outputs, and says how many runs it will take at most.
std::size_t plan_front(const study::Study& study, const std::vector<evaluate::Output>& outputs);

}  // namespace ballast::analysis
