#include <gmock/gmock.h>

#include <cmath>

#include "ballast/uq/distribution.h"
#include "ballast/uq/sampling.h"
#include "ballast/uq/statistics/crossings.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

std::vector<double> normal_draws(double mean, double sd, std::size_t count, Sampling sampling,
                                 std::uint64_t seed) {
  std::vector<double> draws = sample_unit_cube(sampling, 1, count, seed).column(0);
  for (double& draw : draws) draw = mean + sd * normal_quantile(draw);
  return draws;
}

TEST(TailMean, CountsTheValueOnTheEdgeInPart) {
  const std::vector<double> sorted{1, 2, 3, 10};
  EXPECT_DOUBLE_EQ(sorted_tail_mean(sorted, 0.375, false), (10 + 0.5 * 3) / 1.5);
  EXPECT_DOUBLE_EQ(sorted_tail_mean(sorted, 0.5, true), 1.5);
  EXPECT_DOUBLE_EQ(sorted_tail_mean(sorted, 0.01, false), 10);
}

TEST(Crossings, TwoNormalsCrossWhereTheirScoresAreEqual) {
  // (x - 100) / 30 = (x - 110) / 10 at x = 115, half an sd above both means.
  const std::vector<double> wide = normal_draws(100, 30, 16384, Sampling::sobol, 1);
  for (const std::uint64_t seed : {1, 2}) {
    const auto found =
        find_crossings(wide, normal_draws(110, 10, 16384, Sampling::sobol, seed), 16384);
    ASSERT_EQ(found.size(), 1U);
    EXPECT_NEAR(found[0].value, 115, 0.02);
    EXPECT_NEAR(found[0].probability, 0.6915, 0.001);
    EXPECT_FALSE(found[0].is_first_lower_above);
  }
}

TEST(Crossings, TwoSamplesOfOneDistributionHaveNone) {
  for (std::uint64_t seed = 0; seed < 40; seed += 2) {
    EXPECT_THAT(find_crossings(normal_draws(0, 1, 1000, Sampling::random, seed),
                               normal_draws(0, 1, 1000, Sampling::random, seed + 1), 1000),
                testing::IsEmpty());
  }
}

}  // namespace
}  // namespace ballast::uq
