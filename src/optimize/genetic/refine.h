#pragma once

#include "ballast/optimize/genetic/polish.h"

namespace ballast::optimize {

/// Follows the slopes of a smooth function, which a genetic search does slowly in a narrow valley.
///
/// Each of `count` weighted sums of the objectives is minimised from the best of the `trials`, over
/// the real variables, by projected BFGS with finite differences. No step leaves the feasible
/// designs. Returns the designs that are reached, and others on the lines between them.
std::vector<Design> refine(const Space& space, const std::vector<Trial>& trials, std::size_t count,
                           const BatchFitness& evaluate, Random& random);

}  // namespace ballast::optimize
