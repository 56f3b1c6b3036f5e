#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <array>

#include "ballast/uq/boxes/envelope.h"
#include "ballast/uq/boxes/probability_box.h"
#include "ballast/uq/chaos/resampler.h"
#include "ballast/uq/chaos/sobol_indices.h"
#include "ballast/uq/statistics/bootstrap.h"
#include "ballast/uq/statistics/sample_statistics.h"
#include "unit/uq/fitting.h"

namespace ballast::uq {
namespace {

constexpr RegressionOptions kSparseAtAnyOrder{.sparse = true, .order = std::nullopt};

void expect_ishigami(const Fit& fit, double tolerance) {
  using I = Ishigami;
  const SobolIndices indices = sobol_indices(fit.expansion, I::inputs());
  EXPECT_NEAR(fit.expansion.mean(), I::kMean, tolerance);
  EXPECT_NEAR(fit.expansion.variance() / I::kVariance, 1, tolerance);
  const auto near = [tolerance](double part) {
    return testing::DoubleNear(part / I::kVariance, tolerance);
  };
  EXPECT_THAT(indices.first, testing::ElementsAre(near(I::kV1), near(I::kV2), near(0)));
  EXPECT_THAT(indices.total,
              testing::ElementsAre(near(I::kV1 + I::kV13), near(I::kV2), near(I::kV13)));
  const Interaction largest = interactions(fit.expansion, I::inputs()).at(0);
  EXPECT_EQ(std::pair(largest.a, largest.b), std::pair(0UL, 2UL));
  EXPECT_THAT(largest.index, near(I::kV13));
}

/// The error on fresh points, over the variance.
double true_error(const Fit& fit, const RandomInputs& inputs, const TestFunction& function) {
  const Runs fresh(inputs, function, 2048, 999);
  const std::vector<double> predicted = fit.expansion.evaluate(
      PolynomialTable(inputs.germs(), fresh.sample.germs, fit.expansion.basis.max_degree()));
  double squares = 0;
  for (std::size_t r = 0; r < predicted.size(); ++r) {
    squares += std::pow(predicted[r] - fresh.values[r], 2);
  }
  return squares / predicted.size() / std::pow(sample_moments(fresh.values).sd, 2);
}

void expect_range(const Range& range, double lower, double upper, double tolerance = 1e-6) {
  EXPECT_NEAR(range.lower, lower, tolerance);
  EXPECT_NEAR(range.upper, upper, tolerance);
}

Marginal normal_box(Range mean, Range sd) {
  return {Family::normal, {}, {{&Parameters::mean, mean}, {&Parameters::sd, sd}}};
}

TEST(Basis, TheTotalDegreeGivesABinomialNumberOfTerms) {
  const Distribution unit = Distribution::uniform(0, 1);
  EXPECT_EQ(truncated_basis(alike(12, unit).germs(), {2}).size(), 91U);
  EXPECT_EQ(count_terms(alike(100, unit).germs(), {3}), 176851);
  // At q = 0.5 and order 4: the constant, four degrees of each input, and each pair's product.
  EXPECT_EQ(truncated_basis(alike(5, unit).germs(), {4, 0.5}).size(), 1U + 20 + 10);
}

RC_GTEST_PROP(Basis, CountingAgreesWithListing, ()) {
  const RandomInputs inputs = alike(*rc::gen::inRange(1, 7), Distribution::uniform(0, 1));
  const Truncation truncation{*rc::gen::inRange(1, 7), *rc::gen::inRange(2, 11) / 10.0};
  RC_ASSERT(count_terms(inputs.germs(), truncation) ==
            static_cast<double>(truncated_basis(inputs.germs(), truncation).size()));
}

TEST(FullExpansion, IshigamiMatchesItsClosedForm) {
  expect_ishigami(fit_function(Ishigami::inputs(), Ishigami::at, 572, {.order = 10}), 2e-3);
}

TEST(FullExpansion, TheLeaveOneOutErrorIsThatOfFitsWithoutEachRun) {
  const RandomInputs inputs = Ishigami::inputs();
  const Runs runs(inputs, Ishigami::at, 30);
  double squares = 0;
  for (std::size_t left_out = 0; left_out < 30; ++left_out) {
    Matrix points(0, 3);
    std::vector<double> values = runs.values;
    values.erase(values.begin() + left_out);
    for (std::size_t r = 0; r < 30; ++r) {
      if (r != left_out) points.append(runs.sample.germs.row(r));
    }
    const Expansion without = Regression(inputs.germs(), points, {}).fit(values).expansion;
    const double predicted = without.evaluate({inputs.germs(), runs.sample.germs, 2})[left_out];
    squares += std::pow(runs.values[left_out] - predicted, 2);
  }
  EXPECT_NEAR(fit_function(inputs, Ishigami::at, 30, {}).loo,
              squares / 29 / std::pow(sample_moments(runs.values).sd, 2), 1e-10);
}

TEST(FullExpansion, NoMoreRunsThanTermsIsAnError) {
  EXPECT_THROW(fit_function(Ishigami::inputs(), Ishigami::at, 10, {}), Underdetermined);
}

TEST(SparseExpansion, IshigamiMatchesItsClosedFormFromAHundredRuns) {
  expect_ishigami(fit_function(Ishigami::inputs(), Ishigami::at, 100, kSparseAtAnyOrder), 1e-3);
}

TEST(SparseExpansion, SobolsGFunctionMatchesItsClosedForm) {
  static constexpr std::array kA{1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 500.0};
  const auto g = [](Inputs x) {
    double product = 1;
    for (std::size_t i = 0; i < kA.size(); ++i) {
      product *= (std::abs(4 * x[i] - 2) + kA[i]) / (1 + kA[i]);
    }
    return product;
  };
  const auto part = [](double a) { return 1 / (3 * (1 + a) * (1 + a)); };
  double product = 1;
  for (const double a : kA) product *= 1 + part(a);

  const RandomInputs inputs = alike(kA.size(), Distribution::uniform(0, 1));
  const Fit fit = fit_function(inputs, g, 512, {.sparse = true, .order = 12, .q = 0.5});
  const SobolIndices indices = sobol_indices(fit.expansion, inputs);
  EXPECT_NEAR(fit.expansion.mean(), 1, 0.002);
  EXPECT_NEAR(fit.expansion.variance() / (product - 1), 1, 0.02);
  for (std::size_t i = 0; i < kA.size(); ++i) {
    const double first = part(kA[i]) / (product - 1);
    EXPECT_NEAR(indices.first[i], first, 0.01) << i;
    EXPECT_NEAR(indices.total[i], first * product / (1 + part(kA[i])), 0.01) << i;
  }
}

TEST(SparseExpansion, FindsFourTermsAmongThousandsFromSixtyRuns) {
  const auto function = [](Inputs x) { return 5 + 2 * x[3] - x[17] + x[3] * x[17] * x[29]; };
  const Fit fit = fit_function(alike(30, Distribution::normal(0, 1)), function, 60,
                               {.sparse = true, .order = 3});
  EXPECT_EQ(fit.expansion.basis.size(), 4U);
  EXPECT_NEAR(fit.expansion.mean(), 5, 1e-9);
  EXPECT_NEAR(fit.expansion.variance(), 6, 1e-9);
}

TEST(SparseExpansion, DoesNotClaimToHaveFittedNoise) {
  const RandomInputs inputs = alike(20, Distribution::uniform(0, 1));
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    std::uint64_t calls = 0;
    const auto noise = [&](Inputs) { return static_cast<double>(random_bits(seed, ++calls) % 99); };
    EXPECT_GT(fit_function(inputs, noise, 60, {.sparse = true, .order = 3}, seed).loo, 0.8);
  }
}

TEST(SparseExpansion, ItsErrorIsNoMoreHopefulThanThatOnFreshPoints) {
  const RandomInputs inputs = alike(10, Distribution::uniform(0, 1));
  const auto function = [](Inputs x) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += x[i] / (1 + i);
    return std::exp(sum);
  };
  double log_ratio = 0;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Fit fit = fit_function(inputs, function, 80, {.sparse = true, .order = 3}, seed);
    log_ratio += std::log(fit.error() / true_error(fit, inputs, function)) / 10;
  }
  EXPECT_GT(std::exp(log_ratio), 0.8);
  EXPECT_LT(std::exp(log_ratio), 3);
}

TEST(SobolIndices, ACorrelatedLinearModelMatchesItsClosedForm) {
  // Kucherenko, Tarantola and Annoni (2012): the sum of three normal inputs, of which the last has
  // an sd of s and the correlation rho with the second.
  constexpr double kS = 2;
  for (const double rho : {-0.8, 0.5}) {
    const Distribution standard = Distribution::normal(0, 1);
    const RandomInputs inputs({standard, standard, Distribution::normal(0, kS)},
                              {{1, 2, 6 / std::numbers::pi * std::asin(rho / 2)}});
    const auto sum = [](Inputs x) { return x[0] + x[1] + x[2]; };
    const Expansion expansion = fit_function(inputs, sum, 20, {}).expansion;
    const SobolIndices indices = sobol_indices(expansion, inputs);
    const double variance = 2 + kS * kS + 2 * rho * kS;
    const auto near = [variance](double part) {
      return testing::DoubleNear(part / variance, 1e-9);
    };
    EXPECT_NEAR(expansion.variance(), variance, 1e-9);
    EXPECT_THAT(indices.first, testing::ElementsAre(near(1), near(std::pow(1 + rho * kS, 2)),
                                                    near(std::pow(kS + rho, 2))));
    EXPECT_THAT(indices.total, testing::ElementsAre(near(1), near(1 - rho * rho),
                                                    near(kS * kS * (1 - rho * rho))));
  }
}

TEST(SobolIndices, AProductOfCorrelatedInputsMatchesItsClosedForm) {
  // E[xy | x] = rho x^2 and Var(xy | y) = (1 - rho^2) y^2, of a variance of 1 + rho^2.
  const Distribution standard = Distribution::normal(0, 1);
  const RandomInputs inputs({standard, standard}, {{0, 1, 6 / std::numbers::pi * std::asin(0.3)}});
  const auto product = [](Inputs x) { return x[0] * x[1]; };
  const SobolIndices indices =
      sobol_indices(fit_function(inputs, product, 12, {}).expansion, inputs);
  EXPECT_THAT(indices.first, testing::Each(testing::DoubleNear(0.72 / 1.36, 1e-9)));
  EXPECT_THAT(indices.total, testing::Each(testing::DoubleNear(0.64 / 1.36, 1e-9)));
}

TEST(Bootstrap, IntervalsOfARoughFitHoldTheTruthNineTimesInTen) {
  const RandomInputs inputs = Ishigami::inputs();
  const auto holds = [](const Range& range, double x) {
    return range.lower < x && x < range.upper;
  };
  std::array<int, 3> held{};
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Runs runs(inputs, Ishigami::at, 200, seed);
    const Fit fit = Regression(inputs.germs(), runs.sample.germs, {.order = 6}).fit(runs.values);
    const Confidence confidence = bootstrap_fit(fit, inputs, runs.sample.germs, seed);
    held[0] += holds(confidence.mean, Ishigami::kMean);
    held[1] += holds(confidence.sd, std::sqrt(Ishigami::kVariance));
    held[2] += holds(confidence.sobol_first[1], Ishigami::kV2 / Ishigami::kVariance);
    EXPECT_LT(confidence.mean.upper - confidence.mean.lower, 0.8);
  }
  EXPECT_THAT(held, testing::Each(testing::Ge(18)));
}

TEST(Bootstrap, TheIntervalOfASamplesMeanIsTwoStandardErrorsWide) {
  const auto first = [](Inputs x) { return x[0]; };
  const Runs runs(alike(1, Distribution::normal(10, 2)), first, 400);
  expect_range(bootstrap_sample(runs.values, 1).mean, 10 - 0.196, 10 + 0.196, 0.05);
}

TEST(ProbabilityBox, TheProductOfTwoBoxesMatchesItsClosedForm) {
  // Coppitters, section 4.2.
  const RandomInputs inputs = alike(2, normal_box({-1, 1}, {0.5, 1}));
  const auto product = [](Inputs x) { return x[0] * x[1]; };
  const Fit fit = fit_function(inputs, product, 80, {.sparse = true, .order = 4});
  const ProbabilityBox box(fit.expansion, inputs);
  expect_range(box.mean(), -1, 1);
  expect_range(box.sd(), 0.25, std::sqrt(3));
  for (const std::size_t input : {0, 1}) {
    expect_range(box.sobol_first(input), 0, 0.8);
    expect_range(box.sobol_total(input), 0.2, 1);
  }
}

TEST(ProbabilityBox, BoundsOnASumComeFromTheCornersAndIntervalsOnlyWidenIt) {
  const RandomInputs inputs({normal_box({0, 2}, {1, 2}), Marginal::interval(10, 14)});
  const auto sum = [](Inputs x) { return x[0] + x[1]; };
  const ProbabilityBox box(fit_function(inputs, sum, 30, {}).expansion, inputs);
  expect_range(box.mean(), 10, 16);
  expect_range(box.sd(), 1, 2);
  expect_range(box.sobol_total(1), 0, 0);
  EXPECT_NEAR(box.epistemic_indices().total[0], 4.0 / 20, 1e-9);
  EXPECT_NEAR(box.epistemic_indices().total[1], 16.0 / 20, 1e-9);

  const Envelope envelope(Resampler(inputs, 1).draw(box.outer_members(), 8192));
  expect_range(envelope.quantile(0.95), 10 + 1.644854, 16 + 2 * 1.644854, 0.01);
  expect_range(envelope.probability(-HUGE_VAL, 12), 0.0000317, 0.97725, 0.001);
}

// The sd of a + b z, with a standard normal z, is b. Here b is the sum of two intervals, of widths
// 2 and 1, and a is a third.
TEST(ProbabilityBox, IndicesOfTheSdCountOnlyTheRangesThatMoveIt) {
  RandomInputs inputs({Marginal(Distribution::normal(0, 1)), Marginal::interval(1, 3),
                       Marginal::interval(0, 1), Marginal::interval(0, 100)});
  inputs.add_group({1, 2});
  const auto function = [](Inputs x) { return x[3] + x[0] * (x[1] + x[2]); };
  const SobolIndices indices =
      ProbabilityBox(fit_function(inputs, function, 80, {}).expansion, inputs)
          .epistemic_indices_of_sd();
  for (const std::vector<double>& each : {indices.first, indices.total}) {
    EXPECT_NEAR(each[1], 0.8, 0.01);
    EXPECT_NEAR(each[2], 0.2, 0.01);
    EXPECT_NEAR(each[3], 0, 1e-9);
  }
  EXPECT_NEAR(indices.groups[0].first, 1, 0.01);
}

TEST(ProbabilityBox, OuterSamplesBoundItByThoseMembersAlone) {
  RandomInputs inputs({Marginal::interval(0, 10), Marginal::interval(0, 1)});
  const Fit fit = fit_function(inputs, [](Inputs x) { return x[0] - x[1]; }, 30, {});
  Matrix samples(2, 2);
  samples(0, 0) = 0.2, samples(0, 1) = 0.5, samples(1, 0) = 0.9, samples(1, 1) = 0.75;
  inputs.set_outer_samples(samples);
  const ProbabilityBox box(fit.expansion, inputs);
  expect_range(box.mean(), 1.5, 8.25);
  expect_range(Envelope(Resampler(inputs, 1).draw(box.outer_members(), 16)).quantile(0.5), 1.5,
               8.25);
}

}  // namespace
}  // namespace ballast::uq
