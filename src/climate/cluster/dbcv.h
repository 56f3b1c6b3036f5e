#pragma once

#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

/// Density-based clustering validation, after Moulavi et al. (2014): from -1 to 1, and high where
/// each cluster is denser within than the space between it and any other. Noise draws it towards
/// 0, which is also the score of fewer than two clusters.
double dbcv(const Points& points, const Labels& labels);

}  // namespace ballast::cluster
