#pragma once

#include "ballast/analysis/surrogate/surrogate.h"
#include "ballast/optimize/random.h"

namespace ballast::analysis {

/// Something worth knowing better: a criterion at one design, or its difference between two.
struct Target {
  std::size_t criterion = 0;
  std::size_t design = 0;  ///< among Outlook::designs
  std::optional<std::size_t> against;
  double weight = 0;
  double variance = 0;
  double enough = 0;  ///< a variance below which there is little left to gain
};

/// What is still in doubt about a predicted front.
///
/// The front and a few hundred rivals, near it and far from it, are drawn together from the
/// surrogate's posterior. Where a rival beats the front in such a draw, the difference between the
/// two is worth runs; so is a statistic of the front whose error is above its tolerance.
struct Outlook {
  std::vector<optimize::Design> designs;            ///< the front's, then the rivals
  std::vector<optimize::Process::Informed> linear;  ///< by criterion, a row for each design
  std::vector<Target> targets;
  /// The expected share of the best hypervolume among `designs` that the predicted best miss.
  double regret = 0;
  /// The share of the front's predicted hypervolume that the earlier front lacks.
  double change = 0;
  /// The largest 95% error among the front's designs, over its tolerance.
  double inaccuracy = 0;
  std::size_t least_accurate = 0;  ///< the criterion behind that
  std::vector<double> margins;     ///< that the errors call for, by criterion
};

/// The regret at which a front counts as found.
inline constexpr double kSettledRegret = 0.003;

Outlook assess_front(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
                     const std::vector<optimize::Design>& earlier, optimize::Random& random);

}  // namespace ballast::analysis
