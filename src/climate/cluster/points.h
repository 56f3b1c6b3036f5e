#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace ballast::cluster {

/// Points with the same number of coordinates, one after another.
struct Points {
  std::size_t dimensions = 1;
  std::vector<double> values;

  std::size_t size() const { return values.size() / dimensions; }
  std::span<const double> operator[](std::size_t i) const {
    return {values.data() + i * dimensions, dimensions};
  }
  std::span<double> operator[](std::size_t i) {
    return {values.data() + i * dimensions, dimensions};
  }
};

inline double squared_distance(std::span<const double> a, std::span<const double> b) {
  double sum = 0;
  for (std::size_t d = 0; d < a.size(); ++d) sum += (a[d] - b[d]) * (a[d] - b[d]);
  return sum;
}

/// Each point's cluster, counted from 0, or kNoise.
using Labels = std::vector<int>;
constexpr int kNoise = -1;

/// The positions of each cluster's points.
std::vector<std::vector<std::size_t>> members_of(const Labels& labels);

Points subset(const Points& points, std::span<const std::size_t> positions);

std::vector<double> centroid(const Points& points);

/// The position of the point nearest to `target`.
std::size_t nearest_to(const Points& points, std::span<const double> target);

}  // namespace ballast::cluster
