#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ballast/analysis/box_outline.h"
#include "ballast/study/statistic.h"
#include "ballast/uq/envelope.h"
#include "ballast/uq/resampler.h"

namespace ballast::analysis {

/// How one output varies at one design. With probability boxes, the fields and `draws` are those
/// of the member with every range at its middle, and the fit's errors are shares of the aleatory
/// variance alone.
class OutputStatistics {
 public:
  /// From an expansion in the germs of the resampler's inputs.
  OutputStatistics(uq::Fit fit, std::shared_ptr<const uq::Resampler> resampler);
  /// From a plain sample, with NaN for each run that failed.
  explicit OutputStatistics(std::vector<double> sample);

  double mean = 0;
  double sd = 0;
  double loo = 0;  ///< leave-one-out error over the variance; NaN for a plain sample
  /// By position in Variables::uncertain; empty for a plain sample.
  std::vector<double> sobol_first;
  std::vector<double> sobol_total;

  /// Nothing for a plain sample.
  const std::optional<uq::Fit>& fit() const { return fit_; }

  /// The least and the most that a statistic can be. The two differ only for probability boxes.
  uq::Range mean_range() const;
  uq::Range sd_range() const;
  /// From `count` draws of an expansion, or from all of a plain sample.
  uq::Envelope envelope(std::size_t count = 16384) const;
  BoxOutline box_outline() const;

  double value(const study::Statistic& statistic) const;
  /// The probability that the output is at most `limit`.
  double probability_below(double limit, study::Statistic::Bound bound = {}) const;
  /// `count` draws of the output, at the same uncertain points for every design, so that two
  /// designs can be compared draw by draw.
  std::vector<double> draws(std::size_t count) const;

 private:
  bool is_imprecise() const { return fit_ && resampler_->inputs().is_imprecise(); }
  uq::Expansion central() const;

  std::optional<uq::Fit> fit_;
  std::shared_ptr<const uq::Resampler> resampler_;
  std::vector<double> sample_;
};

/// The values that are not NaN.
std::vector<double> successful(std::vector<double> values);

}  // namespace ballast::analysis
