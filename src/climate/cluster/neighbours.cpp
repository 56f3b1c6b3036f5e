#include "ballast/climate/cluster/neighbours.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "ballast/threads/parallel_for.h"

namespace ballast::cluster {
namespace {

/// This many points are compared with each panel while it is in the cache.
constexpr std::size_t kBlockRows = 8 * kTileRows;

/// Keeps the `count` nearest of the points that it is offered, in the order of their positions.
class Nearest {
 public:
  explicit Nearest(std::size_t count) : count_(count) {}

  void offer(float distance, std::size_t point) {
    if (distance >= threshold_) return;
    kept_.push_back({distance, static_cast<std::uint32_t>(point)});
    if (kept_.size() < 2 * count_) return;
    std::ranges::nth_element(kept_, kept_.begin() + count_ - 1);
    kept_.resize(count_);
    threshold_ = kept_.back().distance;
  }

  std::span<const Neighbour> sorted() {
    std::ranges::sort(kept_);
    return std::span(kept_).first(std::min(count_, kept_.size()));
  }

 private:
  std::size_t count_;
  float threshold_ = std::numeric_limits<float>::infinity();
  std::vector<Neighbour> kept_;
};

/// The points in both layouts of `distance_tile`, padded to whole blocks. They are centred, so
/// that single precision is spent on their differences.
struct Packed {
  std::vector<float> rows;
  std::vector<float> panels;
};

Packed pack(const Points& points) {
  const std::size_t dimensions = points.dimensions;
  const std::size_t padded = (points.size() + kBlockRows - 1) / kBlockRows * kBlockRows;
  const std::vector<double> centre = centroid(points);
  Packed packed{std::vector<float>(padded * dimensions), std::vector<float>(padded * dimensions)};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t lane = i % kPanelWidth;
    for (std::size_t d = 0; d < dimensions; ++d) {
      const auto value = static_cast<float>(points[i][d] - centre[d]);
      packed.rows[i * dimensions + d] = value;
      packed.panels[(i - lane) * dimensions + d * kPanelWidth + lane] = value;
    }
  }
  return packed;
}

}  // namespace

Neighbours nearest_neighbours(const Points& points, std::size_t count, Metric metric, int threads) {
  const std::size_t size = points.size();
  if (size < 2 || count == 0) return {size, 0, {}};
  count = std::min(count, size - 1);
  const std::size_t dimensions = points.dimensions;
  const Packed packed = pack(points);

  Neighbours neighbours{size, count, std::vector<Neighbour>(size * count)};
  parallel_for((size + kBlockRows - 1) / kBlockRows, threads, [&](std::size_t block) {
    const std::size_t first = block * kBlockRows;
    const std::size_t rows = std::min(kBlockRows, size - first);
    std::vector<Nearest> nearest(rows, Nearest(count));
    std::array<float, kBlockRows * kPanelWidth> distances{};
    for (std::size_t panel = 0; panel < size; panel += kPanelWidth) {
      for (std::size_t row = 0; row < rows; row += kTileRows) {
        distance_tile(metric, &packed.rows[(first + row) * dimensions],
                      &packed.panels[panel * dimensions], dimensions,
                      &distances[row * kPanelWidth]);
      }
      const std::size_t width = std::min(kPanelWidth, size - panel);
      for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t lane = 0; lane < width; ++lane) {
          if (panel + lane == first + row) continue;
          nearest[row].offer(distances[row * kPanelWidth + lane], panel + lane);
        }
      }
    }
    for (std::size_t row = 0; row < rows; ++row) {
      std::ranges::copy(nearest[row].sorted(), &neighbours.table[(first + row) * count]);
    }
  });

  if (metric == Metric::euclidean) {
    for (Neighbour& neighbour : neighbours.table) {
      neighbour.distance = std::sqrt(neighbour.distance);
    }
  }
  return neighbours;
}

}  // namespace ballast::cluster
