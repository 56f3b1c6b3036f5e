#include "ballast/climate/cluster/principal_plane.h"

#include <array>
#include <cmath>
#include <numeric>

namespace ballast::cluster {
namespace {

using Axes = std::array<std::vector<double>, 2>;

double inner(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void normalise(std::vector<double>& axis) {
  const double length = std::sqrt(inner(axis, axis));
  for (double& value : axis) value = length > 0 ? value / length : 0;
}

void orthonormalise(Axes& axes) {
  normalise(axes[0]);
  const double overlap = inner(axes[0], axes[1]);
  for (std::size_t d = 0; d < axes[1].size(); ++d) axes[1][d] -= overlap * axes[0][d];
  normalise(axes[1]);
}

}  // namespace

Points principal_plane(const Points& points) {
  constexpr int kIterations = 20;
  const std::size_t size = points.size();
  const std::vector<double> centre = centroid(points);
  // Any start will do that no regular data is orthogonal to.
  Axes axes;
  for (std::size_t d = 0; d < points.dimensions; ++d) {
    axes[0].push_back(std::sin(1.0 + d * d));
    axes[1].push_back(std::cos(2.0 + d * d * d));
  }

  Points plane{2, std::vector<double>(2 * size)};
  std::vector<double> centred(points.dimensions);
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    orthonormalise(axes);
    Axes next{std::vector<double>(centre.size()), std::vector<double>(centre.size())};
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t d = 0; d < centre.size(); ++d) centred[d] = points[i][d] - centre[d];
      for (std::size_t k = 0; k < 2; ++k) {
        const double along = plane[i][k] = inner(centred, axes[k]);
        for (std::size_t d = 0; d < centre.size(); ++d) next[k][d] += along * centred[d];
      }
    }
    axes = std::move(next);
  }
  return plane;
}

}  // namespace ballast::cluster
