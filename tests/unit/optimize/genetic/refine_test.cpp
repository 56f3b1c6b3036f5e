#include "ballast/optimize/genetic/refine.h"

#include <gtest/gtest.h>

#include <cmath>

namespace ballast::optimize {
namespace {

Design refined(const Space& space, const Design& start,
               const std::function<Fitness(const Design&)>& function) {
  const auto evaluate = [&](const std::vector<Design>& designs) {
    std::vector<Fitness> fitness;
    fitness.reserve(designs.size());
    for (const Design& design : designs) fitness.push_back(function(design));
    return fitness;
  };
  Random random(1);
  return refine(space, {{start, function(start)}}, 1, evaluate, random).at(0);
}

TEST(Refine, FollowsANarrowValleyToItsBound) {
  // The valley is x = y, and falls towards x = 2, beyond the bound.
  const Design best = refined({{0, 1}, {0, 3}}, {0.1, 0.1}, [](const Design& d) {
    return Fitness{{1000 * std::pow(d[0] - d[1], 2) + std::pow(d[0] - 2, 2)}};
  });
  EXPECT_NEAR(best[0], 1, 1e-3);
  EXPECT_NEAR(best[1], 1, 1e-3);
}

TEST(Refine, KeepsWholeNumbersAndStaysFeasible) {
  const Design best =
      refined({{0, 1}, {0, 9, Dimension::Kind::integer}}, {0.9, 4}, [](const Design& d) {
        return Fitness{{d[0] + d[1]}, std::max(0.5 - d[0], 0.0)};
      });
  EXPECT_GE(best[0], 0.5);
  EXPECT_LT(best[0], 0.55);
  EXPECT_EQ(best[1], 4);
}

}  // namespace
}  // namespace ballast::optimize
