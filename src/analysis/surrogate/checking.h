#pragma once

#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// How many fresh runs check one design.
std::size_t runs_per_check(const study::Study& study);

/// Those runs for each of `designs`, at points of the uncertain inputs that no other run has had.
std::vector<PlannedRun> plan_checks(const Surrogate& surrogate,
                                    const std::vector<optimize::Design>& designs,
                                    std::uint64_t seed);

/// Compares every objective and constraint at one design, row `row` of the front, with its runs.
///
/// A few runs estimate a mean poorly, but they show the surrogate's error well. So the errors are
/// regressed on the predictions, as with a control variate. The measured statistic is that of the
/// predicted distribution, corrected by this line and its residual. Its standard error is the
/// jackknife's.
std::vector<FrontCheck> judge_checks(const Surrogate& surrogate, std::size_t row,
                                     std::span<const PlannedRun> runs,
                                     std::span<const evaluate::Outcome> outcomes);

}  // namespace ballast::analysis
