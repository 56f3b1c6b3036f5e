#pragma once

#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

/// The points along their first two principal components, found by subspace iteration. Where
/// components have nearly the same variance, the result is a mixture of them.
///
/// Eigen's solver finds every component, and takes from 1.5 times as long for 14,000 sites to ten
/// times for 1,000 (`./dev bench linear_algebra`).
Points principal_plane(const Points& points);

}  // namespace ballast::cluster
