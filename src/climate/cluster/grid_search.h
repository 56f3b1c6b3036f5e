#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "ballast/climate/cluster/distances.h"
#include "ballast/climate/cluster/points.h"

namespace ballast::cluster {

/// The settings of UMAP and HDBSCAN to try, in every combination.
struct Grid {
  std::vector<Metric> metrics;
  std::vector<std::size_t> neighbours;
  std::vector<double> min_distances;
  std::vector<std::size_t> min_samples;
  std::vector<std::size_t> min_cluster_sizes;
  /// A trial with fewer clusters is never chosen.
  std::size_t min_clusters = 2;
  std::uint64_t seed = 1;
};

/// `grid` with each empty list filled in to suit the number of points.
Grid completed(Grid grid, std::size_t points);

struct Trial {
  Metric metric = Metric::euclidean;
  std::size_t neighbours = 0;
  double min_distance = 0;
  std::size_t min_samples = 0;
  std::size_t min_cluster_size = 0;
  std::size_t clusters = 0;
  std::size_t noise = 0;
  double dbcv = 0;
};

struct Clustering {
  std::vector<Trial> trials;
  /// If no trial has enough clusters there is none, and all points are in cluster 0.
  std::optional<std::size_t> chosen;
  Points embedding;
  Labels labels;
};

/// Told how many embeddings are done, of how many, from one thread at a time. It may throw.
using GridProgress = std::function<void(std::size_t done, std::size_t total)>;

/// Embeds with UMAP, clusters with HDBSCAN, and keeps the trial with the highest DBCV. No list of
/// `grid` may be empty. The result does not depend on `threads`.
Clustering search_grid(const Points& points, const Grid& grid, int threads,
                       const GridProgress& progress = {});

}  // namespace ballast::cluster
