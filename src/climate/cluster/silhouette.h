#pragma once

#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

/// Rousseeuw's (1987) silhouette of each point, from -1 to 1: how much nearer it is on average to
/// its own cluster than to the next. It is NaN for noise, which counts for no other point either,
/// and for all points if there are fewer than two clusters.
std::vector<double> silhouettes(const Points& points, const Labels& labels, int threads);

}  // namespace ballast::cluster
