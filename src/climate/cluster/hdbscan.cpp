#include "ballast/climate/cluster/hdbscan.h"

#include <algorithm>
#include <numeric>

namespace ballast::cluster {
namespace {

/// A node of the single-linkage dendrogram. Points come first, and a merge after both its parts.
struct Merge {
  std::size_t left = 0;
  std::size_t right = 0;
  std::size_t size = 1;
  double density = 0;  ///< the paper's lambda: one over the distance at which the parts join
};

std::vector<Merge> dendrogram(const std::vector<Link>& tree) {
  // Keeps the density of points that coincide finite.
  constexpr double kLeastLength = 1e-150;
  std::vector<Merge> nodes(tree.size() + 1);
  std::vector<std::size_t> above(2 * tree.size() + 1);
  std::iota(above.begin(), above.end(), 0);
  const auto top_of = [&](std::size_t node) {
    while (above[node] != node) node = above[node] = above[above[node]];
    return node;
  };
  for (const Link& link : tree) {
    const std::size_t left = top_of(link.a);
    const std::size_t right = top_of(link.b);
    above[left] = above[right] = nodes.size();
    nodes.push_back({left, right, nodes[left].size + nodes[right].size,
                     1 / std::max(link.length, kLeastLength)});
  }
  return nodes;
}

/// A cluster of the condensed tree. The root is first, and a parent before its children.
struct Branch {
  std::size_t parent = 0;
  double birth = 0;
  double stability = 0;
};

struct Condensed {
  std::vector<Branch> branches;
  std::vector<std::size_t> last_branch;  ///< by node of the dendrogram
};

/// Walks down the dendrogram. A branch ends where it splits in two large parts; a small part only
/// falls out of it.
Condensed condense(const std::vector<Merge>& nodes, std::size_t min_cluster_size) {
  Condensed tree{{Branch{}}, std::vector<std::size_t>(nodes.size())};
  const auto is_large = [&](std::size_t node) { return nodes[node].size >= min_cluster_size; };
  for (std::size_t node = nodes.size() - 1; nodes[node].size > 1; --node) {
    const Merge& merge = nodes[node];
    const std::size_t branch = tree.last_branch[node];
    const bool splits = is_large(merge.left) && is_large(merge.right);
    for (const std::size_t part : {merge.left, merge.right}) {
      if (is_large(node) && (splits || !is_large(part))) {
        Branch& leaving = tree.branches[branch];
        leaving.stability += nodes[part].size * (merge.density - leaving.birth);
      }
      tree.last_branch[part] = splits ? tree.branches.size() : branch;
      if (splits) tree.branches.push_back({branch, merge.density, 0});
    }
  }
  return tree;
}

/// The label that each branch's points take.
Labels select_branches(const std::vector<Branch>& branches) {
  std::vector<double> best_below(branches.size());
  for (std::size_t i = branches.size() - 1; i > 0; --i) {
    best_below[branches[i].parent] += std::max(branches[i].stability, best_below[i]);
  }
  Labels labels(branches.size(), kNoise);
  int count = 0;
  for (std::size_t i = 1; i < branches.size(); ++i) {
    labels[i] = labels[branches[i].parent];
    if (labels[i] == kNoise && branches[i].stability >= best_below[i]) labels[i] = count++;
  }
  return labels;
}

}  // namespace

std::vector<Link> density_tree(const Points& points, const Neighbours& neighbours,
                               std::size_t min_samples) {
  std::vector<double> cores(points.size());
  if (min_samples > 1 && neighbours.count > 0) {
    const std::size_t rank = std::min(min_samples - 1, neighbours.count) - 1;
    for (std::size_t i = 0; i < cores.size(); ++i) {
      cores[i] = squared_distance(points[i], points[neighbours[i][rank].point]);
    }
  }
  return reachability_tree(points, cores);
}

Labels stable_clusters(const std::vector<Link>& tree, std::size_t min_cluster_size) {
  const Condensed condensed =
      condense(dendrogram(tree), std::max<std::size_t>(min_cluster_size, 2));
  const Labels by_branch = select_branches(condensed.branches);
  Labels labels(tree.size() + 1);
  for (std::size_t i = 0; i < labels.size(); ++i) labels[i] = by_branch[condensed.last_branch[i]];

  auto clusters = members_of(labels);
  std::ranges::sort(clusters, [](const auto& a, const auto& b) {
    return a.size() != b.size() ? a.size() > b.size() : a < b;
  });
  for (std::size_t label = 0; label < clusters.size(); ++label) {
    for (const std::size_t point : clusters[label]) labels[point] = static_cast<int>(label);
  }
  return labels;
}

Labels hdbscan(const Points& points, std::size_t min_cluster_size, std::size_t min_samples) {
  if (points.values.empty()) return {};
  return stable_clusters(density_tree(points, nearest_neighbours(points, min_samples), min_samples),
                         min_cluster_size);
}

}  // namespace ballast::cluster
