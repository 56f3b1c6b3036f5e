#include "ballast/optimize/pareto/decision.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::optimize {
namespace {

std::vector<double> squared_distances_to_utopia(std::span<const Objectives> front) {
  const Extent extent = Extent::of(front);
  std::vector<double> distances;
  for (const Objectives& point : front) {
    const Objectives scaled = extent.scale(point);
    distances.push_back(std::inner_product(scaled.begin(), scaled.end(), scaled.begin(), 0.0));
  }
  return distances;
}

}  // namespace

std::size_t find_knee(std::span<const Objectives> front) {
  const std::vector<double> distances = squared_distances_to_utopia(front);
  return std::min_element(distances.begin(), distances.end()) - distances.begin();
}

Indices find_ends(std::span<const Objectives> front) {
  const std::vector<double> distances = squared_distances_to_utopia(front);
  Indices ends(front[0].size(), 0);
  for (std::size_t k = 0; k < ends.size(); ++k) {
    for (std::size_t i = 1; i < front.size(); ++i) {
      if (std::pair(front[i][k], distances[i]) < std::pair(front[ends[k]][k], distances[ends[k]])) {
        ends[k] = i;
      }
    }
  }
  return ends;
}

double probability_below(std::span<const double> a, std::span<const double> b) {
  double wins = 0;
  double pairs = 0;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) {
    if (std::isnan(a[i]) || std::isnan(b[i])) continue;
    wins += a[i] < b[i] ? 1 : a[i] == b[i] ? 0.5 : 0;
    ++pairs;
  }
  return pairs > 0 ? wins / pairs : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace ballast::optimize
