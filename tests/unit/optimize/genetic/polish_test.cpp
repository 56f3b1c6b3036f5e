#include "ballast/optimize/genetic/polish.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

namespace ballast::optimize {
namespace {

/// DTLZ2 with four objectives: the front is the unit sphere, where the last three variables are
/// 0.5.
std::vector<Fitness> on_spheres(const std::vector<Design>& designs) {
  std::vector<Fitness> all;
  for (const Design& x : designs) {
    double radius = 1;
    for (std::size_t k = 3; k < x.size(); ++k) radius += (x[k] - 0.5) * (x[k] - 0.5);
    Fitness& fitness = all.emplace_back();
    for (std::size_t k = 0; k < 3; ++k) {
      fitness.objectives.push_back(radius * std::sin(x[k] * M_PI_2));
      radius *= std::cos(x[k] * M_PI_2);
    }
    fitness.objectives.push_back(radius);
  }
  return all;
}

TEST(Polish, BringsItsLeadersToTheFrontOfFourObjectives) {
  const Space space(6, Dimension{.lower = 0, .upper = 1});
  for (int seed = 1; seed <= 5; ++seed) {
    Random random(seed);
    std::vector<Trial> trials;
    for (const Design& design : latin_hypercube(space, 50, random)) {
      trials.push_back({design, on_spheres({design})[0]});
    }
    std::vector<double> radii;
    for (const std::size_t leader : polish(space, trials, 60, 160, on_spheres, random)) {
      const Objectives& f = trials[leader].fitness.objectives;
      radii.push_back(std::hypot(std::hypot(f[0], f[1]), std::hypot(f[2], f[3])));
    }
    // Rays that pass beside the sphere share leaders, but there are more than its four corners.
    ASSERT_GT(radii.size(), 10) << seed;
    std::sort(radii.begin(), radii.end());
    // A random design's radius is 1.25 on average.
    EXPECT_LT(radii[radii.size() / 2], 1.01) << seed;
  }
}

TEST(Polish, LeavesInfeasibleTrialsAlone) {
  std::vector<Trial> trials{{{0.5}, {.objectives = {1, 1}, .violation = 1}}};
  Random random(1);
  EXPECT_TRUE(polish(Space(1, Dimension{.lower = 0, .upper = 1}), trials, 8, 4, on_spheres, random)
                  .empty());
  EXPECT_EQ(trials.size(), 1);
}

}  // namespace
}  // namespace ballast::optimize
