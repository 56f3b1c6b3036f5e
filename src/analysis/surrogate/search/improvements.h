// The search without <uq>, where a run measures its design exactly and the front is made of runs.

#pragma once

#include "ballast/analysis/surrogate/surrogate.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::analysis {

/// Each run as a trial. It counts as failed if the study does not allow its design.
std::vector<optimize::Trial> trials_of_runs(const Problem& problem, const Campaign& campaign);

/// The runs that no other beats, in the order of the first objective, each design once. If none is
/// feasible, the least infeasible one; none if all have failed.
std::vector<std::size_t> best_runs(const std::vector<optimize::Trial>& trials);

/// What running other designs would add to the hypervolume of the runs so far. The designs are
/// those of the predicted front and its challengers. Their outputs are sampled jointly from the
/// posterior, through any formulas, as in qNEHVI (Daulton, Balandat and Bakshy 2021).
class Improvements {
 public:
  /// `front` is the predicted one, and must not be empty.
  Improvements(const Surrogate& surrogate, const Campaign& campaign,
               const std::vector<optimize::Design>& front, std::span<const PlannedRun> pending,
               optimize::Random& random);

  /// The expected share of the hypervolume that the runs lack.
  double regret() const { return regret_; }
  const optimize::Extent& extent() const { return extent_; }
  /// By criterion; see Criterion::margin.
  const std::vector<double>& margins() const { return margins_; }

  /// Each run adds the most to those before it and to the pending ones. One in eight fills the
  /// space instead, as do those for which nothing promises a gain.
  std::vector<PlannedRun> place_runs(Campaign& campaign, std::size_t count) const;

 private:
  /// By criterion: a row for each sample and a column for each design.
  std::vector<optimize::Dense> sample(const Surrogate& surrogate, optimize::Random& random) const;
  void measure(const Surrogate& surrogate, const std::vector<optimize::Dense>& samples,
               const std::vector<optimize::Objectives>& known, optimize::Random& random);

  std::vector<optimize::Design> designs_;  ///< the pending ones come first
  std::size_t pending_;
  /// A ray is a direction in one sample. These hold the volume along it; see optimize::reach.
  optimize::Dense of_designs_;
  std::vector<double> of_runs_;
  double regret_ = 0;
  optimize::Extent extent_;
  std::vector<double> margins_;
};

}  // namespace ballast::analysis
