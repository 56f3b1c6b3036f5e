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
/// A few runs say little of a mean on their own, but much of the surrogate's error at them. So the
/// measured statistic is that of the predicted distribution after the shift, the stretch and the
/// scatter that the runs show, and its standard error is the jackknife's.
std::vector<FrontCheck> judge_checks(const Surrogate& surrogate, std::size_t row,
                                     std::span<const PlannedRun> runs,
                                     std::span<const evaluate::Outcome> outcomes);

}  // namespace ballast::analysis
