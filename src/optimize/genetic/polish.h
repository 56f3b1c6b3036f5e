#pragma once

#include <functional>
#include <vector>

#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/random.h"
#include "ballast/optimize/space.h"

namespace ballast::optimize {

using BatchFitness = std::function<std::vector<Fitness>(const std::vector<Design>&)>;

/// A design about `width` of each range away from `centre`.
Design scatter(const Space& space, Design centre, double width, Random& random);

/// Pushes a front outwards, where evaluations are cheap. With many objectives nearly no design
/// dominates another, so a genetic search stops short of the front. Here each of `directions` has
/// one leader, the trial with the largest `reach` along it, and each round tries two steps from it.
///
/// Adds what it tries to `trials`, and returns the leaders: none if no trial is feasible.
Indices polish(const Space& space, std::vector<Trial>& trials, std::size_t directions,
               std::size_t rounds, const BatchFitness& evaluate, Random& random);
/// The same, among the designs that `repair` gives, if it is set.
Indices polish(const Space& space, std::vector<Trial>& trials, std::size_t directions,
               std::size_t rounds, const BatchFitness& evaluate, Random& random,
               const Repair& repair);

}  // namespace ballast::optimize
