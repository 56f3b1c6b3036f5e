#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "ballast/optimize/fitness.h"

namespace ballast::optimize {

using Indices = std::vector<std::size_t>;

/// Whether `a` is nowhere worse than `b`.
inline bool covers(std::span<const double> a, std::span<const double> b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (a[k] > b[k]) return false;
  }
  return true;
}

/// Whether `a` is nowhere worse than `b`, and somewhere better.
inline bool dominates(std::span<const double> a, std::span<const double> b) {
  return covers(a, b) && !covers(b, a);
}

/// Constrained domination (Deb et al. 2002): less violation wins, and between feasible designs
/// the objectives decide.
bool beats(const Fitness& a, const Fitness& b);

/// The points that no other dominates, in lexicographic order. Of equal points, the first.
/// Takes O(n log n) up to three objectives.
Indices non_dominated(std::span<const Objectives> points);

/// Sorts trials into fronts by `beats`, the best front first.
std::vector<Indices> sort_into_fronts(std::span<const Trial> trials);

/// The feasible trials among `candidates` that no other dominates, in lexicographic order. If none
/// is feasible, the least infeasible one; if all failed, none.
Indices best_trials(std::span<const Trial> trials, const Indices& candidates);

/// The objectives of the `chosen` trials.
std::vector<Objectives> objectives_of(std::span<const Trial> trials, const Indices& chosen);

/// 0, 1, ..., count - 1.
Indices all_indices(std::size_t count);

}  // namespace ballast::optimize
