#pragma once

#include "ballast/analysis/front/choice.h"
#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// Every measure of every output at `designs`, with its standard error. The appraisals refer to
/// the surrogate. After an interruption, the outputs that no criterion uses are NaN.
std::vector<Appraisal> describe_designs(const Surrogate& surrogate, const Campaign& campaign,
                                        const std::vector<optimize::Design>& designs,
                                        const Context& context);

}  // namespace ballast::analysis
