// The designs that a predicted front is compared with.

#pragma once

#include "ballast/analysis/surrogate/surrogate.h"
#include "ballast/optimize/random.h"

namespace ballast::analysis {

/// `designs`, which must not be empty, and then others near them and far from them.
std::vector<optimize::Design> with_challengers(const Surrogate& surrogate,
                                               std::vector<optimize::Design> designs,
                                               optimize::Random& random);

}  // namespace ballast::analysis
