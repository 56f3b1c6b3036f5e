#pragma once

#include <span>
#include <vector>

#include "ballast/study/statistic.h"
#include "ballast/uq/chaos/resampler.h"
#include "ballast/uq/statistics/atoms.h"
#include "ballast/uq/statistics/proportion.h"

namespace ballast::analysis {

/// Where an output's quantiles and probabilities come from.
///
/// Usually that is the draws of its expansion. If the runs sit on a floor or a ceiling, it is an
/// expansion of the other runs, cut off there. If they take few values, draws are moved to the
/// nearest. Where neither predicts the runs well, and without a fit, it is the runs themselves.
/// For a random simulator, each draw gets the noise of one of the runs.
class OutputDistribution {
 public:
  /// `values` has NaN for each run that failed, and `germs` a row for each.
  explicit OutputDistribution(std::vector<double> values);
  /// The arguments must outlive it.
  OutputDistribution(std::vector<double> values, const uq::Matrix& germs, const uq::Fit& fit,
                     bool is_sparse, const uq::Resampler& resampler);

  bool rests_on_runs() const { return resampler_ == nullptr; }
  /// Whether the runs sit on a value that the draws do not show.
  bool misses_atoms() const { return misses_atoms_; }
  /// What is drawn from, in the output's unit, unless the runs are used instead.
  const uq::Expansion& expansion() const { return expansion_; }
  /// With NaN for each that failed.
  const std::vector<double>& runs() const { return values_; }

  /// `count` draws of each member: `expansion()`, or members of its probability box.
  std::vector<std::vector<double>> draw(std::span<const uq::Expansion> members,
                                        std::size_t count) const;

  /// The chance that a run succeeds and lies within the limits. `draws` are those of a member, or
  /// are ignored if the runs are used instead.
  double probability(const study::Limits& limits, std::span<const double> draws) const;
  /// The same with its error.
  uq::Proportion estimate(const study::Limits& limits, std::span<const double> draws) const;

 private:
  void follow_atoms(const uq::Matrix& points, const uq::Fit& fit, bool is_sparse);
  uq::Range interval_of(const study::Limits& limits) const;
  std::size_t failed_within(const uq::Range& interval) const;

  std::vector<double> values_;
  const uq::Resampler* resampler_ = nullptr;
  const uq::Matrix* germs_ = nullptr;
  uq::Expansion expansion_;
  uq::Atoms atoms_;
  /// For each run, what a fit that did not see it predicts.
  std::vector<double> predicted_;
  double largest_ = 0;        ///< of the runs, in magnitude
  bool is_discrete_ = false;  ///< every input is discrete, and the simulator is not random
  bool misses_atoms_ = false;
  std::vector<double> noise_;  ///< see uq::Fit::noise; in the output's unit
};

}  // namespace ballast::analysis
