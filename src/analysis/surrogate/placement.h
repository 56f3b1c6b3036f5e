#pragma once

#include "ballast/analysis/surrogate/assessment.h"
#include "ballast/analysis/surrogate/search/trust_region.h"

namespace ballast::analysis {

/// Chooses a design for each of the campaign's next `count` points, and returns them with the most
/// useful first.
///
/// The acquisition is greedy variance reduction. Each run keeps its point of the uncertain inputs,
/// so that the runs stay a fair sample of them. Its design is the candidate that most reduces the
/// variance of the assessment's targets, given the runs chosen before it. One run in 16 keeps
/// its space-filling design, since only a run in a region corrects a surrogate that is wrongly sure
/// of it.
std::vector<PlannedRun> place_runs(const Surrogate& surrogate, const FrontAssessment& assessment,
                                   Campaign& campaign, std::size_t count, optimize::Random& random);
/// The same while the `pending` runs are under way. They count as chosen. With a `region`, runs
/// keep near it, and some get other uncertain inputs; see Candidates.
std::vector<PlannedRun> place_runs(const Surrogate& surrogate, const FrontAssessment& assessment,
                                   Campaign& campaign, std::size_t count,
                                   std::span<const PlannedRun> pending, const TrustRegion* region,
                                   optimize::Random& random);

}  // namespace ballast::analysis
