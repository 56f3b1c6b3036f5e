// Choices, integers and loguniform inputs.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "ballast/uq/chaos/basis.h"
#include "ballast/uq/sampling.h"

namespace ballast::uq {
namespace {

TEST(Choices, ContrastsAreOrthonormalUnderAnyWeights) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const std::size_t count = 2 + 2 * seed;
    std::vector<double> weights = sample_unit_cube(Sampling::random, 1, count, seed).column(0);
    double total = 0;
    for (const double weight : weights) total += weight;
    const Polynomials family = Distribution::choice(weights).polynomials();
    Matrix values(count, count);
    for (std::size_t c = 0; c < count; ++c) family.evaluate(static_cast<double>(c), values.row(c));
    for (std::size_t j = 0; j < count; ++j) {
      for (std::size_t k = 0; k <= j; ++k) {
        double product = 0;
        for (std::size_t c = 0; c < count; ++c)
          product += weights[c] / total * values(c, j) * values(c, k);
        ASSERT_NEAR(product, j == k ? 1 : 0, 1e-10) << seed;
      }
    }
  }
}

TEST(Choices, EveryContrastCountsAsLinear) {
  const RandomInputs inputs(
      {Distribution::choice(std::vector(30, 1.0)), Distribution::uniform(0, 1)});
  // An intercept for each choice and one slope; then a slope for each choice and one curvature.
  for (const auto& [order, terms] : {std::pair{1, 31U}, {2, 61U}}) {
    EXPECT_EQ(count_terms(inputs.germs(), {order}), terms);
    EXPECT_EQ(truncated_basis(inputs.germs(), {order}).size(), terms);
  }
}

TEST(Choices, ASobolSampleHasEachInProportionToItsWeight) {
  const RandomInputs inputs({Distribution::uniform(0, 1), Distribution::choice({2, 2, 1})});
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const std::vector<double> drawn =
        inputs.sample(sample_unit_cube(Sampling::sobol, 2, 100, seed)).values.column(1);
    // Independent draws would be off by 5 on average.
    EXPECT_NEAR(std::ranges::count(drawn, 0.0), 40, 2);
    EXPECT_NEAR(std::ranges::count(drawn, 2.0), 20, 2);
  }
}

TEST(Integers, ADieAndARoundedNormalHaveTheirKnownMoments) {
  const Distribution die =
      Distribution::uniform(0.5, 6.5).rounded().value_or(Distribution::normal(0, 1));
  EXPECT_EQ(die.count_values(), 6);
  EXPECT_NEAR(die.mean(), 3.5, 1e-12);
  EXPECT_NEAR(die.sd(), std::sqrt(35.0 / 12), 1e-12);
  // Sheppard's correction: rounding adds a twelfth to the variance.
  const Distribution rounded = Distribution::normal(10.3, 2).rounded().value_or(die);
  EXPECT_NEAR(rounded.mean(), 10.3, 1e-6);
  EXPECT_NEAR(rounded.sd(), std::sqrt(4 + 1.0 / 12), 1e-6);
  EXPECT_FALSE(Distribution::uniform(0, 1e6).rounded());
}

TEST(Loguniform, GivesEachDecadeTheSameProbability) {
  const Distribution drawn(Family::loguniform, {.min = 1, .max = 1000});
  EXPECT_NEAR(drawn.quantile(1.0 / 3), 10, 1e-12);
  EXPECT_NEAR(drawn.cdf(100), 2.0 / 3, 1e-15);
  const double width = 3 * std::numbers::ln10;
  EXPECT_NEAR(drawn.mean(), 999 / width, 1e-12);
  EXPECT_NEAR(drawn.sd(), std::sqrt((1e6 - 1) / (2 * width) - std::pow(999 / width, 2)), 1e-10);
}

TEST(SimulatorSeeds, DifferBetweenSamplesAndFitASigned32BitNumber) {
  std::set<double> seeds;
  for (std::size_t sample = 0; sample < 100'000; ++sample) seeds.insert(simulator_seed(1, sample));
  EXPECT_EQ(seeds.size(), 100'000U);
  EXPECT_GT(*seeds.begin(), 1);
  EXPECT_LT(*seeds.rbegin(), 0x1p31);
  EXPECT_NE(simulator_seed(1, 0), simulator_seed(2, 0));
}

}  // namespace
}  // namespace ballast::uq
