#pragma once

#include "ballast/analysis/front/budget.h"
#include "ballast/analysis/front/problem.h"

namespace ballast::analysis {

/// The budget of a surrogate study that sets none.
inline constexpr std::size_t kUsualSurrogateRuns = 2000;

/// Every round's size is a multiple of this. 0 if the study uses another strategy.
std::size_t surrogate_batch(const study::Study& study);

/// The state of a surrogate study after a round.
struct SurrogateRound {
  std::size_t runs = 0;        ///< so far
  std::size_t check_runs = 0;  ///< that stopping here would add
  double regret = 0;           ///< see FrontAssessment
  double inaccuracy = 0;
  /// Finds the front that stopping here would report. Valid only during the call.
  std::function<std::vector<optimize::Trial>()> front;
  double shortfall = 0;  ///< see Verdict
  /// The standard errors of the objectives, a row for each design. Valid only during the call.
  std::function<std::vector<std::vector<double>>(const std::vector<optimize::Design>&)> errors;
};

/// Optimises on a surrogate over designs and uncertain inputs together, a round of runs at a time,
/// until its front has settled and fresh runs agree with it. docs/surrogate.md has the method.
/// `observe` may be called on another thread.
Front find_surrogate_front(const study::Study& study, const Problem& problem, Budget& budget,
                           const std::function<void(const SurrogateRound&)>& observe = {});

}  // namespace ballast::analysis
