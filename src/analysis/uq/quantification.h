#pragma once

#include <optional>
#include <vector>

#include "ballast/analysis/uq/estimator.h"
#include "ballast/uq/chaos/sobol_indices.h"
#include "ballast/uq/statistics/bootstrap.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::analysis {

struct FitQuality {
  uq::Truncation truncation;
  std::size_t terms = 0;
  double loo = 0;
  double error = 0;              ///< see uq::Fit::error
  bool poor = false;             ///< `error` is above the study's target
  bool is_within_noise = false;  ///< a random simulator's noise explains all that the fit misses
};

/// The estimates after some of the runs.
struct Progress {
  std::size_t runs = 0;
  double mean = 0;
  double sd = 0;
  std::optional<FitQuality> fit;
};

/// The density and the distribution function at one value of an output.
struct CurvePoint {
  double value = 0;
  double density = 0;  ///< NaN for a probability box
  uq::Range cdf;
};

/// The statistics of one output at one design. Ranges have equal ends, unless there are probability
/// boxes.
struct OutputAnalysis {
  std::size_t output = 0;  ///< among the model's
  uq::Range mean;
  uq::Range sd;
  bool constant = false;
  uq::Moments of_runs;               ///< of the runs themselves, without a fit
  std::vector<uq::Range> quantiles;  ///< by UqSection::quantiles
  /// By UqSection::probabilities; nothing for those of other outputs.
  std::vector<std::optional<uq::Range>> probabilities;
  std::optional<uq::Confidence> confidence;
  std::vector<CurvePoint> curve;
  std::vector<Progress> progress;

  // The rest is empty for Monte Carlo. Indices are by Variables::uncertain.
  std::optional<FitQuality> fit;
  std::vector<uq::Range> sobol_first;
  std::vector<uq::Range> sobol_total;
  uq::SobolIndices epistemic;  ///< see uq::ProbabilityBox::epistemic_indices
  std::vector<uq::Interaction> interactions;
  /// The first runs' values, and what fits that did not see them predict.
  std::vector<double> simulated;
  std::vector<double> predicted;

  /// Beside `probabilities`; for a probability box, those of its central member.
  std::vector<std::optional<uq::Proportion>> probability_errors;
  /// There is a fit, but the output has point masses that it cannot follow, so quantiles and
  /// probabilities are counted from the runs.
  bool is_counted = false;
  /// The same under a probability box, where the runs cannot replace the fit.
  bool misses_atoms = false;

  std::vector<uq::Range> group_first;  ///< by Variables::groups
  std::vector<uq::Range> group_total;
  std::optional<double> noise_share;  ///< see noise_share_of
  uq::SobolIndices epistemic_of_sd;   ///< beside `epistemic`
};

/// What <uq> found at one design.
struct Quantification {
  Status status = Status::done;
  std::vector<double> design;  ///< coordinates along Variables::design
  std::size_t runs = 0;
  std::size_t failed_runs = 0;
  std::vector<OutputAnalysis> outputs;  ///< empty if the study stopped before it had enough runs
};

/// How much of an OutputAnalysis is wanted.
enum class Detail {
  brief,  ///< moments, quantiles, probabilities and indices
  full,
};

/// Draws from one expansion. Their germs are kept, so many inputs get fewer.
std::size_t draws_for(const uq::RandomInputs& inputs, Detail detail);

/// Nothing for a plain sample.
std::optional<FitQuality> quality_of(const OutputStatistics& statistics, double target);

/// Analyses one output from a design's `statistics`. The runs were made at the first rows of
/// `germs`.
OutputAnalysis analyse_output(const study::Study& study, const uq::RandomInputs& inputs,
                              const uq::Matrix& germs, const DesignRuns& runs,
                              const OutputStatistics& statistics, const evaluate::Output& output,
                              std::size_t position, Detail detail);

}  // namespace ballast::analysis
