#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ballast/climate/cluster/distances.h"
#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

struct Neighbour {
  float distance = 0;
  std::uint32_t point = 0;

  auto operator<=>(const Neighbour&) const = default;
};

/// For each point the same number of other points, nearest first.
struct Neighbours {
  std::size_t points = 0;
  std::size_t count = 0;
  std::vector<Neighbour> table;

  std::span<const Neighbour> operator[](std::size_t point) const {
    return {table.data() + point * count, count};
  }
};

/// Each point's `count` nearest others, or all if there are fewer. Compares every pair, in single
/// precision: in hundreds of dimensions no tree does better.
Neighbours nearest_neighbours(const Points& points, std::size_t count,
                              Metric metric = Metric::euclidean, int threads = 1);

}  // namespace ballast::cluster
