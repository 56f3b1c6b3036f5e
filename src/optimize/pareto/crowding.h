#pragma once

#include <span>

#include "ballast/optimize/pareto/dominance.h"

namespace ballast::optimize {

/// The `count` points of a front that spread best over it, the least crowded first.
///
/// Crowding is NSGA-II's distance (Deb et al. 2002), infinite at the ends. Points leave one at a
/// time and their neighbours are measured again (Kukkonen and Deb 2006): dropping all crowded
/// points at once would leave a gap where two of them were close.
Indices least_crowded(std::span<const Objectives> points, std::size_t count);

}  // namespace ballast::optimize
