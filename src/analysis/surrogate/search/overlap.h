#pragma once

#include <functional>

#include "ballast/analysis/surrogate/campaign.h"

namespace ballast::analysis {

/// The runs that a round adds.
struct RoundPlan {
  std::vector<PlannedRun> runs;
  std::vector<evaluate::Point> points;
  /// The next round is planned from all runs but this many of the last. With 0 there is no next
  /// round until every run is over.
  std::size_t lag = 0;
};

struct MadeRuns {
  std::vector<PlannedRun> runs;
  std::vector<evaluate::Outcome> outcomes;
};

/// Plans a round from the runs that no earlier call has had, and from those still under way.
using RoundPlanner =
    std::function<RoundPlan(MadeRuns finished, std::span<const PlannedRun> pending)>;

/// Makes the runs of `first` and of the rounds after it, up to one without a lag. Each is planned
/// on another thread, while the last runs before it are still being made. What the planner sees
/// depends on the lags alone, and never on which run happens to end first. `starting` is called on
/// this thread as each round begins. Returns the runs that the planner has not had.
MadeRuns run_rounds(evaluate::Model& model, RoundPlan first, const RoundPlanner& planner,
                    const std::function<void()>& starting);

}  // namespace ballast::analysis
