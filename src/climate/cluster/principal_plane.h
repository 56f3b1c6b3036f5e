#pragma once

#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

/// The points along their first two principal components, found by subspace iteration. Where
/// components have nearly the same variance, the result is a mixture of them.
Points principal_plane(const Points& points);

}  // namespace ballast::cluster
