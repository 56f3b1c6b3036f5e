#include "ballast/optimize/genetic/polish.h"

#include <cmath>
#include <numeric>
#include <set>

#include "ballast/optimize/genetic/variation.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::optimize {
namespace {

// Steps shrink from the first of these shares of each range to the second.
constexpr double kFirstStep = 0.06;
constexpr double kLastStep = 0.01;
// A ray that ends where one objective is at its least says nothing of the others. This share of
// their sum counts against a trial, so that such a ray's leader moves to the front too.
constexpr double kTieBreak = 0.01;

struct Ray {
  std::vector<double> direction;
  std::size_t leader = 0;
  double reach = -HUGE_VAL;
};

}  // namespace

Design scatter(const Space& space, Design centre, double width, Random& random) {
  for (std::size_t k = 0; k < space.size(); ++k) {
    const Dimension& dimension = space[k];
    double step = width * (dimension.upper - dimension.lower) * random.normal();
    if (dimension.kind == Dimension::Kind::choice) {
      if (random.chance(2 * width)) centre[k] = dimension.at(random.uniform());
      continue;
    }
    // A short range would never reach the next whole number.
    if (dimension.discrete() && random.chance(2 * width)) step += std::copysign(1.0, step);
    centre[k] = dimension.snap(centre[k] + step);
  }
  return centre;
}

Indices polish(const Space& space, std::vector<Trial>& trials, std::size_t directions,
               std::size_t rounds, const BatchFitness& evaluate, Random& random) {
  return polish(space, trials, directions, rounds, evaluate, random, {});
}

Indices polish(const Space& space, std::vector<Trial>& trials, std::size_t directions,
               std::size_t rounds, const BatchFitness& evaluate, Random& random,
               const Repair& repair) {
  const Indices best = best_trials(trials, all_indices(trials.size()));
  if (best.empty() || !trials[best[0]].fitness.feasible()) return {};
  const Extent extent = Extent::of(objectives_of(trials, best));
  std::vector<Ray> rays(directions);
  for (Ray& ray : rays) ray.direction = random_direction(extent.best.size(), random);
  const auto offer = [&](std::size_t trial) {
    if (!trials[trial].fitness.feasible()) return;
    const Objectives point = extent.scale(trials[trial].fitness.objectives);
    const double penalty = kTieBreak * std::accumulate(point.begin(), point.end(), 0.0);
    for (Ray& ray : rays) {
      const double own = reach(point, ray.direction) - penalty;
      if (own > ray.reach) std::tie(ray.leader, ray.reach) = std::pair(trial, own);
    }
  };
  for (const std::size_t trial : best) offer(trial);

  DesignSet seen;
  for (const Trial& trial : trials) seen.insert(trial.design);
  const auto any_leader = [&] { return trials[rays[random.index(rays.size())].leader].design; };
  for (std::size_t round = 0; round < rounds; ++round) {
    const double step = kFirstStep + (kLastStep - kFirstStep) * round / rounds;
    std::vector<Design> designs;
    for (const Ray& ray : rays) {
      const Design& centre = trials[ray.leader].design;
      const Design from = any_leader();
      const Design to = any_leader();
      // Differences between leaders lie along the front and the ridges that lead to it.
      Design shifted = centre;
      shift(space, from, to, 4 * step, shifted);
      for (const Design& moved : {scatter(space, centre, step, random), shifted}) {
        const Design design = repair ? repair(moved) : moved;
        if (seen.insert(design).second) designs.push_back(design);
      }
    }
    std::vector<Fitness> fitness = evaluate(designs);
    for (std::size_t k = 0; k < designs.size(); ++k) {
      trials.push_back({std::move(designs[k]), std::move(fitness[k])});
      offer(trials.size() - 1);
    }
  }
  std::set<std::size_t> leaders;
  for (const Ray& ray : rays) leaders.insert(ray.leader);
  return {leaders.begin(), leaders.end()};
}

}  // namespace ballast::optimize
