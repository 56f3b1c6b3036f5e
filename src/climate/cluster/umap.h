// Uniform manifold approximation and projection: McInnes, Healy and Melville (2018).

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ballast/climate/cluster/neighbours.h"
#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

struct UmapOptions {
  /// Counts the point itself, as in umap-learn.
  std::size_t neighbours = 15;
  /// How closely points may lie in the plane, from 0 to 1.
  double min_distance = 0.1;
  std::uint64_t seed = 1;
};

/// The similarity of two points of the plane at a distance d: 1 / (1 + a d^(2b)).
struct Likeness {
  double a = 1;
  double b = 1;
};

/// The least-squares fit to a similarity that is 1 up to `min_distance`, then falls exponentially.
Likeness fit_likeness(double min_distance);

/// The weight of a point's edge to each of its neighbours: 1 for the nearest, then falling
/// exponentially with distance, at the rate that makes the weights add up to log2(count + 1).
std::vector<double> memberships(std::span<const Neighbour> nearest);

/// Lays points out in the plane so that neighbours stay close. `start` is a first layout.
Points umap(const Neighbours& neighbours, const Points& start, const UmapOptions& options);

/// The same by Euclidean distance, starting from the principal components.
Points umap(const Points& points, const UmapOptions& options);

}  // namespace ballast::cluster
