#pragma once

#include "ballast/study/study.h"

namespace ballast::analysis {

/// Throws InputError, with the number of samples that it needs, for a quantile or a required
/// probability that is too far in the tail for the samples, or for the draws of an expansion.
void require_levels_in_reach(const study::Study& study, std::size_t samples);

/// Warns of each required probability that `runs` runs cannot show with confidence, even if every
/// one of them is within the limits.
void warn_of_unproven_levels(const study::Study& study, const std::string& output, std::size_t runs,
                             const Warn& warn);

}  // namespace ballast::analysis
