// HDBSCAN*: Campello, Moulavi and Sander (2013), with clusters chosen by excess of mass.

#pragma once

#include <vector>

#include "ballast/climate/cluster/neighbours.h"
#include "ballast/climate/cluster/points.h"
#include "ballast/climate/cluster/spanning_tree.h"

namespace ballast::cluster {

/// The tree that every choice of a minimum cluster size cuts. `min_samples` counts the point
/// itself, as in scikit-learn; `neighbours` are Euclidean, and should number `min_samples` - 1 or
/// more.
std::vector<Link> density_tree(const Points& points, const Neighbours& neighbours,
                               std::size_t min_samples);

/// The most stable clusters of `min_cluster_size` points or more, largest first. All points
/// together do not count as a cluster.
Labels stable_clusters(const std::vector<Link>& tree, std::size_t min_cluster_size);

Labels hdbscan(const Points& points, std::size_t min_cluster_size, std::size_t min_samples);

}  // namespace ballast::cluster
