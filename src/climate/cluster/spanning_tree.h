#pragma once

#include <span>
#include <vector>

#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

struct Link {
  std::size_t a = 0;
  std::size_t b = 0;
  double length = 0;
};

/// A minimum spanning tree, shortest link first, under the mutual reachability distance
/// max(core(a), core(b), |a - b|). Prim's algorithm: quadratic time, linear memory.
std::vector<Link> reachability_tree(const Points& points,
                                    std::span<const double> squared_core_distances);

}  // namespace ballast::cluster
