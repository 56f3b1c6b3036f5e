#include "ballast/climate/cluster/grid_search.h"

#include <algorithm>
#include <map>
#include <mutex>

#include "ballast/climate/cluster/dbcv.h"
#include "ballast/climate/cluster/hdbscan.h"
#include "ballast/climate/cluster/principal_plane.h"
#include "ballast/climate/cluster/umap.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::cluster {
namespace {

/// Sets an empty `list` to the distinct values of `wanted`, held between `least` and `most`.
void fill_in(std::vector<std::size_t>& list, std::initializer_list<std::size_t> wanted,
             std::size_t least, std::size_t most) {
  if (!list.empty()) return;
  for (const std::size_t value : wanted) list.push_back(std::max(least, std::min(value, most)));
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

bool improves_on(const Clustering& best, const Trial& trial, const Grid& grid) {
  return trial.clusters >= std::max<std::size_t>(grid.min_clusters, 1) &&
         (!best.chosen || trial.dbcv > best.trials[*best.chosen].dbcv);
}

/// Tries each setting of HDBSCAN on one embedding, whose own settings `trial` holds.
Clustering search_embedding(Points embedding, Trial trial, const Grid& grid) {
  Clustering best{.labels = Labels(embedding.size(), 0)};
  const Neighbours neighbours = nearest_neighbours(embedding, std::ranges::max(grid.min_samples));
  std::map<Labels, double> scores;
  for (const std::size_t min_samples : grid.min_samples) {
    const std::vector<Link> tree = density_tree(embedding, neighbours, min_samples);
    for (const std::size_t min_cluster_size : grid.min_cluster_sizes) {
      Labels labels = stable_clusters(tree, min_cluster_size);
      const auto [score, is_new] = scores.try_emplace(labels);
      if (is_new) score->second = dbcv(embedding, labels);
      trial.min_samples = min_samples;
      trial.min_cluster_size = min_cluster_size;
      trial.clusters = members_of(labels).size();
      trial.noise = std::ranges::count(labels, kNoise);
      trial.dbcv = score->second;
      if (improves_on(best, trial, grid)) {
        best.chosen = best.trials.size();
        best.labels = std::move(labels);
      }
      best.trials.push_back(trial);
    }
  }
  best.embedding = std::move(embedding);
  return best;
}

}  // namespace

Grid completed(Grid grid, std::size_t points) {
  if (grid.metrics.empty()) grid.metrics = {Metric::euclidean};
  if (grid.min_distances.empty()) grid.min_distances = {0, 0.1};
  if (points < 200) fill_in(grid.neighbours, {5, 10, 15}, 3, points / 2);
  fill_in(grid.neighbours, {15, 40, 100}, 3, points / 4);
  // Shim (2023), table 3.1, searches from 0.7% to 7% of the sites for both.
  fill_in(grid.min_samples, {points / 500, points / 140, points / 50}, points < 50 ? 2 : 5, 500);
  fill_in(grid.min_cluster_sizes, {points / 140, points / 70, points / 35, points / 14},
          points < 50 ? 3 : 5, points);
  return grid;
}

Clustering search_grid(const Points& points, const Grid& grid, int threads,
                       const GridProgress& progress) {
  std::map<Metric, Neighbours> neighbours;
  std::vector<Trial> settings;
  for (const Metric metric : grid.metrics) {
    neighbours[metric] =
        nearest_neighbours(points, std::ranges::max(grid.neighbours), metric, threads);
    for (const std::size_t count : grid.neighbours) {
      for (const double min_distance : grid.min_distances) {
        settings.push_back({.metric = metric, .neighbours = count, .min_distance = min_distance});
      }
    }
  }

  const Points start = principal_plane(points);
  std::vector<Clustering> parts(settings.size());
  std::mutex reporting;
  std::size_t done = 0;
  parallel_for(settings.size(), threads, [&](std::size_t i) {
    const Trial& trial = settings[i];
    const UmapOptions options{trial.neighbours, trial.min_distance, grid.seed};
    parts[i] = search_embedding(umap(neighbours.at(trial.metric), start, options), trial, grid);
    const std::scoped_lock lock(reporting);
    if (progress) progress(++done, settings.size());
  });

  Clustering best{.embedding = parts.front().embedding, .labels = parts.front().labels};
  for (Clustering& part : parts) {
    if (part.chosen && improves_on(best, part.trials[*part.chosen], grid)) {
      best.chosen = best.trials.size() + *part.chosen;
      best.embedding = std::move(part.embedding);
      best.labels = std::move(part.labels);
    }
    best.trials.insert(best.trials.end(), part.trials.begin(), part.trials.end());
  }
  return best;
}

}  // namespace ballast::cluster
