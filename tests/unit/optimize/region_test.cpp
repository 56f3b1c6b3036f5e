#include "ballast/optimize/region.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

double over_one(const Design& design) {
  return std::max(0.0, std::accumulate(design.begin(), design.end(), 0.0) - 1);
}

TEST(Region, MovesADesignOntoItsEdgeAndLeavesOneInsideAlone) {
  const Space space(3);
  const Region region(space, over_one);
  Random random(1);
  for (int k = 0; k < 200; ++k) {
    const Design design = random_design(space, random);
    const Design moved = region.nearest(design);
    EXPECT_EQ(over_one(moved), 0);
    if (over_one(design) == 0) {
      EXPECT_EQ(moved, design);
    } else {
      EXPECT_NEAR(std::accumulate(moved.begin(), moved.end(), 0.0), 1, 1e-7);
    }
  }
}

TEST(Region, SpreadsDesignsEvenlyOverOneThatChanceNeverHits) {
  // Ten shares that sum to at most 1 fill 1 / 10! of the cube. Each has the mean 1 / 11.
  const Space space(10);
  const Region region(space, over_one);
  ASSERT_FALSE(region.is_empty());
  Random random(1);
  std::vector<double> means(space.size());
  for (int k = 0; k < 400; ++k) {
    const Design design = region.or_random(random_design(space, random), random);
    ASSERT_EQ(over_one(design), 0);
    for (std::size_t axis = 0; axis < means.size(); ++axis) means[axis] += design[axis] / 400;
  }
  for (const double mean : means) EXPECT_NEAR(mean, 1.0 / 11, 0.02);
}

TEST(Region, IsEmptyIfNothingMeetsItsConditions) {
  EXPECT_TRUE(
      Region(Space(2), [](const Design& design) { return 3 - design[0] - design[1]; }).is_empty());
}

}  // namespace
}  // namespace ballast::optimize
