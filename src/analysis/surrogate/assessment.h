#pragma once

#include "ballast/analysis/surrogate/surrogate.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"
#include "ballast/optimize/random.h"

namespace ballast::analysis {

/// A quantity whose variance the next runs should reduce: a criterion at one design, or its
/// difference between two.
struct Target {
  std::size_t criterion = 0;
  std::size_t design = 0;  ///< among FrontAssessment::designs
  std::optional<std::size_t> against;
  double weight = 0;
  double variance = 0;
  double enough = 0;  ///< a variance below which there is little left to gain
};

/// How uncertain a predicted front still is.
///
/// The front and a few hundred challengers, near it and far from it, are sampled jointly from the
/// surrogate's posterior. Where a challenger beats the front in a sample, the difference between
/// the two becomes a target. So do the statistics of the front itself.
struct FrontAssessment {
  std::vector<optimize::Design> designs;  ///< the front's, then the challengers
  /// Each criterion, linearised in each value that is learned for it, with a row for each design.
  std::vector<optimize::GaussianProcess::Conditioned> linear;
  std::vector<Target> targets;
  /// The expected share of the hypervolume of `designs` that the predicted front misses.
  double regret = 0;
  /// The share of the front's predicted hypervolume that the earlier front lacks.
  double change = 0;
  /// The largest 95% error among nearly all the front's designs, over its tolerance.
  double inaccuracy = 0;
  std::size_t least_accurate = 0;  ///< the criterion with that error
  std::vector<double> margins;     ///< by criterion; see Criterion::margin

  struct Part {
    std::size_t criterion = 0;
    std::size_t value = 0;
  };
  std::vector<Part> parts;  ///< by `linear`
  optimize::Extent extent;  ///< the box that hypervolume is measured in
  /// The sum over the objectives of their mean standard error along the front, in widths of the
  /// box.
  double blur = 0;
};
using Outlook = FrontAssessment;  ///< its name in version 0.1

/// The regret at which a front counts as found. It is under a third of the 1% of hypervolume that
/// `./dev bench surrogate` allows to be missed. Chosen, not derived.
inline constexpr double kSettledRegret = 0.003;

/// The box that the hypervolume of the `best` trials is measured in. A front of one design has
/// none, so it is measured against the other trials, within limits set by each objective's
/// tolerance.
optimize::Extent measuring_box(const std::vector<optimize::Trial>& trials,
                               const optimize::Indices& best, std::span<const double> tolerances);

/// `count` joint samples of normal errors with this covariance, a row each.
optimize::Dense sample_errors(const optimize::Dense& covariance, std::size_t count,
                              optimize::Random& random);

/// `front` must not be empty. `earlier` is the last round's.
FrontAssessment assess_front(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
                             const std::vector<optimize::Design>& earlier,
                             optimize::Random& random);

}  // namespace ballast::analysis
