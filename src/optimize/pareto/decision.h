#pragma once

#include <span>

#include "ballast/optimize/pareto/dominance.h"

namespace ballast::optimize {

/// The point of a front nearest to its utopia point, with every objective scaled to the front's
/// range so that units do not matter (Coppitters' thesis, §3.5). `front` must not be empty.
std::size_t find_knee(std::span<const Objectives> front);

/// For each objective, the point that is best in it; of several, the nearest to the utopia point.
Indices find_ends(std::span<const Objectives> front);

/// The probability that `a` is below `b`, from samples of both under the same conditions, pair by
/// pair. A tie counts as half; a pair with a NaN does not count. NaN if no pair does.
double probability_below(std::span<const double> a, std::span<const double> b);

}  // namespace ballast::optimize
