#include "ballast/optimize/pareto/crowding.h"

#include <algorithm>
#include <limits>

namespace ballast::optimize {
namespace {

constexpr std::size_t kNoNeighbour = std::numeric_limits<std::size_t>::max();

/// The points in the order of one objective, as a doubly linked list.
struct Chain {
  Indices before;
  Indices after;
  double span = 0;
};

Chain chain_along(std::span<const Objectives> points, std::size_t k) {
  Indices order = all_indices(points.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return points[a][k] < points[b][k]; });
  Chain chain{Indices(points.size(), kNoNeighbour), Indices(points.size(), kNoNeighbour),
              points[order.back()][k] - points[order.front()][k]};
  for (std::size_t i = 1; i < order.size(); ++i) {
    chain.before[order[i]] = order[i - 1];
    chain.after[order[i - 1]] = order[i];
  }
  return chain;
}

double crowding_distance(std::span<const Objectives> points, std::span<const Chain> chains,
                         std::size_t i) {
  double distance = 0;
  for (std::size_t k = 0; k < chains.size(); ++k) {
    const Chain& chain = chains[k];
    if (chain.span <= 0) continue;
    if (chain.before[i] == kNoNeighbour || chain.after[i] == kNoNeighbour) {
      return std::numeric_limits<double>::infinity();
    }
    distance += (points[chain.after[i]][k] - points[chain.before[i]][k]) / chain.span;
  }
  return distance;
}

}  // namespace

Indices least_crowded(std::span<const Objectives> points, std::size_t count) {
  Indices kept = all_indices(points.size());
  if (points.empty()) return kept;
  std::vector<Chain> chains;
  for (std::size_t k = 0; k < points[0].size(); ++k) chains.push_back(chain_along(points, k));
  std::vector<double> distance(points.size());
  for (const std::size_t i : kept) distance[i] = crowding_distance(points, chains, i);
  const auto more_crowded = [&](std::size_t a, std::size_t b) { return distance[a] < distance[b]; };

  while (kept.size() > count) {
    const auto worst = std::min_element(kept.begin(), kept.end(), more_crowded);
    const std::size_t gone = *worst;
    kept.erase(worst);
    for (Chain& chain : chains) {
      if (chain.before[gone] != kNoNeighbour) chain.after[chain.before[gone]] = chain.after[gone];
      if (chain.after[gone] != kNoNeighbour) chain.before[chain.after[gone]] = chain.before[gone];
    }
    for (const Chain& chain : chains) {
      for (const std::size_t i : {chain.before[gone], chain.after[gone]}) {
        if (i != kNoNeighbour) distance[i] = crowding_distance(points, chains, i);
      }
    }
  }
  std::stable_sort(kept.rbegin(), kept.rend(), more_crowded);
  return kept;
}

}  // namespace ballast::optimize
