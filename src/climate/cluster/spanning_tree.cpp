#include "ballast/climate/cluster/spanning_tree.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ballast::cluster {

std::vector<Link> reachability_tree(const Points& points,
                                    std::span<const double> squared_core_distances) {
  struct Outside {
    std::size_t point;
    double core;
    std::size_t nearest = 0;
    double reach = std::numeric_limits<double>::infinity();
  };
  std::vector<Outside> outside;
  for (std::size_t i = 1; i < points.size(); ++i) outside.push_back({i, squared_core_distances[i]});

  std::vector<Link> tree;
  for (std::size_t newest = 0; !outside.empty();) {
    const std::span<const double> from = points[newest];
    const double core = squared_core_distances[newest];
    auto next = outside.begin();
    double least = std::numeric_limits<double>::infinity();
    for (auto other = outside.begin(); other != outside.end(); ++other) {
      const double reach =
          std::max(std::max(core, other->core), squared_distance(from, points[other->point]));
      if (reach < other->reach) {
        other->reach = reach;
        other->nearest = newest;
      }
      if (other->reach < least) {
        least = other->reach;
        next = other;
      }
    }
    newest = next->point;
    tree.push_back({next->nearest, newest, std::sqrt(least)});
    outside.erase(next);
  }
  std::ranges::stable_sort(tree, {}, &Link::length);
  return tree;
}

}  // namespace ballast::cluster
