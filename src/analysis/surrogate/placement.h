#pragma once

#include "ballast/analysis/surrogate/assessment.h"

namespace ballast::analysis {

/// Chooses a design for each of the campaign's next `count` points, and returns them with the most
/// useful first.
///
/// Each run keeps its point of the uncertain inputs, so that the runs stay a fair sample of them.
/// Its design is the one, among some scattered round the outlook's targets, that most reduces their
/// variance, given the runs chosen before it. One run in eight keeps its own design too: a
/// surrogate that is wrongly sure of a region is put right only by going there.
std::vector<PlannedRun> place_runs(const Surrogate& surrogate, const Outlook& outlook,
                                   Campaign& campaign, std::size_t count, optimize::Random& random);

}  // namespace ballast::analysis
