#include "ballast/climate/cluster/points.h"

#include <algorithm>
#include <limits>

namespace ballast::cluster {

std::vector<std::vector<std::size_t>> members_of(const Labels& labels) {
  std::vector<std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] == kNoise) continue;
    const std::size_t label = labels[i];
    members.resize(std::max(members.size(), label + 1));
    members[label].push_back(i);
  }
  return members;
}

Points subset(const Points& points, std::span<const std::size_t> positions) {
  Points chosen{points.dimensions, {}};
  chosen.values.reserve(positions.size() * points.dimensions);
  for (const std::size_t i : positions) {
    chosen.values.insert(chosen.values.end(), points[i].begin(), points[i].end());
  }
  return chosen;
}

std::vector<double> centroid(const Points& points) {
  std::vector<double> mean(points.dimensions);
  const std::size_t count = points.size();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t d = 0; d < mean.size(); ++d) mean[d] += points[i][d];
  }
  for (double& value : mean) value /= count;
  return mean;
}

std::size_t nearest_to(const Points& points, std::span<const double> target) {
  std::size_t nearest = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double distance = squared_distance(points[i], target);
    if (distance < least) {
      least = distance;
      nearest = i;
    }
  }
  return nearest;
}

}  // namespace ballast::cluster
