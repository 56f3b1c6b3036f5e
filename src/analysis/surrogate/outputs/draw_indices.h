#pragma once

#include "ballast/analysis/surrogate/outputs/emulator.h"

namespace ballast::analysis {

/// Sobol' indices of an output that is known only by its draws, as a formula is. `draws` has a row
/// for each design and a column for each of the first `points`. An expansion is fitted to each row,
/// in the inputs that `domain` gives a degree.
std::vector<uq::SobolIndices> sobol_indices_of_draws(const optimize::Dense& draws,
                                                     const DrawPoints& points,
                                                     const optimize::Domain& domain,
                                                     const uq::RandomInputs& inputs);

}  // namespace ballast::analysis
