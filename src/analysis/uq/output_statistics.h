#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ballast/analysis/uq/box_outline.h"
#include "ballast/analysis/uq/output_distribution.h"
#include "ballast/study/statistic.h"
#include "ballast/uq/boxes/envelope.h"
#include "ballast/uq/chaos/resampler.h"
#include "ballast/uq/chaos/sobol_indices.h"

namespace ballast::analysis {

/// Draws of an expansion for a quantile or a probability, at each of many designs.
inline constexpr std::size_t kUsualDraws = 16384;

/// The runs behind a fit.
struct FittedRuns {
  std::vector<double> values;               ///< NaN where a run failed
  std::shared_ptr<const uq::Matrix> germs;  ///< a row for each, and perhaps more
  bool is_sparse = false;
};

/// How one output varies at one design. With probability boxes, the fields and `draws` are those
/// of the member with every range at its middle, and the fit's errors are shares of the aleatory
/// variance alone.
class OutputStatistics {
 public:
  /// From an expansion in the germs of the resampler's inputs. Without its `runs`, nothing is known
  /// of failures, or of values that the output sits on.
  OutputStatistics(uq::Fit fit, std::shared_ptr<const uq::Resampler> resampler,
                   FittedRuns runs = {});
  /// From a plain sample, with NaN for each run that failed.
  explicit OutputStatistics(std::vector<double> sample);

  double mean = 0;
  double sd = 0;
  double loo = 0;  ///< leave-one-out error over the variance; NaN for a plain sample
  /// By position in Variables::uncertain; empty for a plain sample.
  std::vector<double> sobol_first;
  std::vector<double> sobol_total;
  std::vector<uq::SobolIndex> groups;  ///< by Variables::groups

  /// Nothing for a plain sample.
  const std::optional<uq::Fit>& fit() const { return fit_; }

  /// The lower and upper bounds of a statistic. The two differ only for probability boxes.
  uq::Range mean_range() const;
  uq::Range sd_range() const;
  /// From `count` draws of an expansion, or from all of a plain sample.
  uq::Envelope envelope(std::size_t count = kUsualDraws) const;
  BoxOutline box_outline() const;

  double value(const study::Statistic& statistic) const;
  /// The probability that the output is at most `limit`.
  double probability_below(double limit, study::Statistic::Bound bound = {}) const;
  /// The probability that a run succeeds and lies within the limits.
  uq::Range probability(const study::Limits& limits, std::size_t count = kUsualDraws) const;
  /// The same with its error; for a probability box, that of the central member.
  uq::Proportion estimate_probability(const study::Limits& limits,
                                      std::size_t count = kUsualDraws) const;
  /// Not to be called from two threads at once.
  const OutputDistribution& distribution() const;
  /// Independent parts of the error of a statistic. Designs share their sample, so the error of a
  /// difference between two is the length of the difference between their parts.
  std::vector<double> error_parts(const study::Statistic& statistic) const;
  /// `count` draws of the output, at the same uncertain points for every design, so that two
  /// designs can be compared draw by draw.
  std::vector<double> draws(std::size_t count) const;

 private:
  bool is_imprecise() const { return fit_ && resampler_->inputs().is_imprecise(); }
  uq::Expansion central(const uq::Expansion& expansion) const;
  uq::Range range_of(const study::Statistic& statistic) const;
  uq::Range in_output_unit(const uq::Range& range) const;
  /// Of each outer member of a probability box, else of the one distribution.
  std::vector<std::vector<double>> member_draws(std::size_t count) const;

  std::optional<uq::Fit> fit_;
  std::shared_ptr<const uq::Resampler> resampler_;
  FittedRuns runs_;
  mutable std::optional<OutputDistribution> distribution_;
};

/// The values that are not NaN.
std::vector<double> successful(std::vector<double> values);

}  // namespace ballast::analysis
