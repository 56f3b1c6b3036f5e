#include "ballast/optimize/pareto/dominance.h"

#include <algorithm>
#include <numeric>

#include "ballast/optimize/pareto/staircase.h"

namespace ballast::optimize {

bool beats(const Fitness& a, const Fitness& b) {
  if (a.feasible() && b.feasible()) return dominates(a.objectives, b.objectives);
  return a.violation < b.violation;
}

Indices all_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), std::size_t{0});
  return indices;
}

std::vector<Objectives> objectives_of(std::span<const Trial> trials, const Indices& chosen) {
  std::vector<Objectives> points;
  points.reserve(chosen.size());
  for (const std::size_t i : chosen) points.push_back(trials[i].fitness.objectives);
  return points;
}

Indices non_dominated(std::span<const Objectives> points) {
  // In lexicographic order only an earlier point can cover a later one.
  Indices order = all_indices(points.size());
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return points[a] < points[b]; });
  Indices kept;
  Staircase seen(0, 0);
  for (const std::size_t i : order) {
    const Objectives& point = points[i];
    const auto covers_point = [&](std::size_t j) { return covers(points[j], point); };
    if (point.size() <= 3 ? seen.insert(point[point.size() / 2], point.back())
                          : std::none_of(kept.rbegin(), kept.rend(), covers_point)) {
      kept.push_back(i);
    }
  }
  return kept;
}

std::vector<Indices> sort_into_fronts(std::span<const Trial> trials) {
  // The efficient non-dominated sort of Zhang et al. (2015): in this order a trial can be beaten
  // only by earlier ones, so it joins the first front in which none beats it.
  Indices order = all_indices(trials.size());
  std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
    const Fitness& a = trials[i].fitness;
    const Fitness& b = trials[j].fitness;
    return a.violation != b.violation ? a.violation < b.violation : a.objectives < b.objectives;
  });
  std::vector<Indices> fronts;
  for (const std::size_t i : order) {
    const auto front = std::partition_point(fronts.begin(), fronts.end(), [&](const Indices& f) {
      return std::any_of(f.rbegin(), f.rend(), [&](std::size_t j) {
        return beats(trials[j].fitness, trials[i].fitness);
      });
    });
    (front == fronts.end() ? fronts.emplace_back() : *front).push_back(i);
  }
  return fronts;
}

Indices best_trials(std::span<const Trial> trials, const Indices& candidates) {
  Indices feasible;
  Indices least;
  for (const std::size_t i : candidates) {
    const Fitness& fitness = trials[i].fitness;
    if (fitness.feasible()) {
      feasible.push_back(i);
    } else if (!fitness.failed() && (least.empty() || beats(fitness, trials[least[0]].fitness))) {
      least = {i};
    }
  }
  if (feasible.empty()) return least;
  Indices best = non_dominated(objectives_of(trials, feasible));
  for (std::size_t& i : best) i = feasible[i];
  return best;
}

}  // namespace ballast::optimize
