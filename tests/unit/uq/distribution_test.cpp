#include "ballast/uq/distribution.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/uniform.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <numeric>
#include <set>

#include "ballast/uq/statistics/sample_statistics.h"
#include "fitting.h"
#include "support/sandbox.h"

namespace ballast::uq {
namespace {

namespace math = boost::math;
using Policy = math::policies::policy<math::policies::promote_double<false>>;
using testing::HasSubstr;

/// The mean of `function` under a density, by Simpson's rule: no code shared with the library.
double simpson_mean(const std::function<double(double)>& function,
                    const std::function<double(double)>& density, double from, double to) {
  constexpr int kSteps = 6000;
  double sum = 0;
  double mass = 0;
  for (int i = 0; i <= kSteps; ++i) {
    const double x = from + (to - from) * i / kSteps;
    const double weight = (i == 0 || i == kSteps ? 1 : 2 + 2 * (i % 2)) * density(x);
    sum += weight * function(x);
    mass += weight;
  }
  return sum / mass;
}

void expect_orthonormal(const Distribution& ours, const std::function<double(double)>& density,
                        double from, double to) {
  const Polynomials polynomials = ours.polynomials();
  std::vector<double> p(5);
  for (std::size_t i = 0; i < p.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const auto product = [&](double x) {
        polynomials.evaluate(x, p);
        return p[i] * p[j];
      };
      EXPECT_NEAR(simpson_mean(product, density, from, to), i == j, 1e-5) << i << ", " << j;
    }
  }
}

/// `from` and `to` hold all that matters of the distribution.
template <typename Reference>
void expect_same(const Distribution& ours, const Reference& theirs, double from, double to) {
  const double sd = standard_deviation(theirs);
  EXPECT_NEAR(ours.mean(), mean(theirs), 1e-9 * sd);
  EXPECT_NEAR(ours.sd(), sd, 1e-9 * sd);
  for (const double p : {1e-6, 0.05, 0.5, 0.8, 0.999}) {
    EXPECT_NEAR(ours.quantile(p), quantile(theirs, p), 1e-9 * sd) << p;
    EXPECT_NEAR(ours.cdf(quantile(theirs, p)), p, 1e-10) << p;
  }
  expect_orthonormal(
      ours, [&](double x) { return pdf(theirs, x); }, from, to);
}

template <typename Reference>
void expect_truncation(const Distribution& ours, const Reference& whole) {
  const double from = ours.parameters().min;
  const double to = ours.parameters().max;
  const auto density = [&](double x) { return pdf(whole, x); };
  const double mean = simpson_mean([](double x) { return x; }, density, from, to);
  const auto square = [mean](double x) { return (x - mean) * (x - mean); };
  EXPECT_NEAR(ours.mean(), mean, 1e-8);
  EXPECT_NEAR(ours.sd(), std::sqrt(simpson_mean(square, density, from, to)), 1e-8);
  EXPECT_NEAR(ours.quantile(0.3), quantile(whole, 0.7 * cdf(whole, from) + 0.3 * cdf(whole, to)),
              1e-8);
  expect_orthonormal(ours, density, from, to);
}

TEST(Distribution, UniformMatchesBoost) {
  expect_same(Distribution::uniform(-2, 5), math::uniform(-2, 5), -2, 5);
}

TEST(Distribution, NormalMatchesBoost) {
  expect_same(Distribution::normal(3, 0.5), math::normal(3, 0.5), -3, 9);
}

TEST(Distribution, LognormalTakesTheMomentsOfTheVariableItself) {
  const math::lognormal theirs(1, 0.2);
  expect_same({Family::lognormal, {.mean = mean(theirs), .sd = standard_deviation(theirs)}}, theirs,
              0, 30);
}

TEST(Distribution, TriangularMatchesBoostWithItsModeInsideOrAtAnEnd) {
  for (const double mode : {1.0, 2.0, 4.0}) {
    expect_same({Family::triangular, {.min = 1, .max = 4, .mode = mode}},
                math::triangular(1, mode, 4), 1, 4);
  }
}

TEST(Distribution, BetaMatchesBoost) {
  expect_same({Family::beta, {.min = 0, .max = 1, .alpha = 2, .beta = 5}},
              math::beta_distribution<double, Policy>(2, 5), 0, 1);
}

TEST(Distribution, GammaMatchesBoost) {
  expect_same({Family::gamma, {.shape = 3, .scale = 2}},
              math::gamma_distribution<double, Policy>(3, 2), 0, 130);
}

TEST(Distribution, WeibullMatchesBoost) {
  expect_same({Family::weibull, {.shape = 2, .scale = 7}}, math::weibull(2, 7), 0, 50);
}

TEST(Distribution, TruncationKeepsTheShapeBetweenItsEnds) {
  expect_truncation({Family::normal, {.mean = 1, .sd = 2, .min = 0, .max = 4}}, math::normal(1, 2));
  expect_truncation({Family::normal, {.mean = 0, .sd = 1, .min = 4, .max = 5}}, math::normal(0, 1));
  expect_truncation({Family::weibull, {.min = 3, .max = 12, .shape = 2, .scale = 7}},
                    math::weibull(2, 7));
  const math::lognormal whole(0, 0.5);
  expect_truncation({Family::lognormal,
                     {.mean = mean(whole), .sd = standard_deviation(whole), .min = 0.5, .max = 2}},
                    whole);
}

TEST(Distribution, DataTakesEachValueEquallyOftenAndAllowsOneDegreeLessThanItHasValues) {
  const Distribution data = Distribution::data({4, 1, 1, 10});
  EXPECT_DOUBLE_EQ(data.mean(), 4);
  EXPECT_NEAR(data.sd(), std::sqrt(13.5), 1e-12);
  EXPECT_EQ(data.quantile(0.49), 1);
  EXPECT_EQ(data.quantile(0.51), 4);
  EXPECT_EQ(data.quantile(0.99), 10);
  EXPECT_EQ(data.polynomials().max_degree(), 2);

  // The squares are 16, 1, 1 and 100.
  const auto square = [](Inputs x) { return x[0] * x[0]; };
  const Fit fit = fit_function(alike(1, data), square, 16, {.order = 5});
  EXPECT_NEAR(fit.expansion.mean(), 29.5, 1e-9);
  EXPECT_NEAR(fit.expansion.variance(), 10258.0 / 4 - 29.5 * 29.5, 1e-7);
}

TEST(Distribution, ImpossibleParametersAreRefusedInWordsForUsers) {
  const auto refusal = [](Family family, const Parameters& parameters) {
    return test::error_of([&] { Distribution(family, parameters).mean(); });
  };
  EXPECT_EQ(refusal(Family::uniform, {.min = 2, .max = 1}), "min (2) is above max (1)");
  EXPECT_EQ(refusal(Family::normal, {.sd = -1}), "sd (-1) must be above 0");
  EXPECT_EQ(refusal(Family::lognormal, {.mean = 0}), "mean (0) must be above 0");
  EXPECT_THAT(refusal(Family::triangular, {.min = 0, .max = 1, .mode = 2}), HasSubstr("mode (2)"));
  EXPECT_THAT(refusal(Family::normal, {.min = 100, .max = 200}), HasSubstr("check their units"));
}

TEST(Sampling, MorePointsAndMoreDimensionsKeepTheEarlierOnes) {
  for (const Sampling sampling : {Sampling::sobol, Sampling::random}) {
    const Matrix large = sample_unit_cube(sampling, 7, 50, 3);
    const Matrix part = sample_unit_cube(sampling, 4, 20, 3, 30);
    for (std::size_t r = 0; r < part.rows(); ++r) {
      EXPECT_TRUE(std::ranges::equal(part.row(r), large.row(30 + r).first(4))) << r;
    }
    EXPECT_NE(large, sample_unit_cube(sampling, 7, 50, 4));
  }
}

TEST(Sampling, SobolPointsAndLatinHypercubesPutOnePointInEachSlice) {
  for (const Sampling sampling : {Sampling::sobol, Sampling::lhs}) {
    const Matrix points = sample_unit_cube(sampling, 120, 64, 9);
    for (std::size_t c = 0; c < points.columns(); ++c) {
      std::set<int> slices;
      for (const double x : points.column(c)) slices.insert(static_cast<int>(64 * x));
      ASSERT_EQ(slices.size(), 64U) << c;
    }
  }
}

TEST(Sampling, CorrelatedInputsKeepTheirMarginalsAndGetTheRankCorrelationAskedFor) {
  const Distribution wind(Family::weibull, {.shape = 2, .scale = 7});
  const RandomInputs inputs({wind, Distribution::uniform(0, 1)}, {{0, 1, -0.6}});
  const Sample sample = inputs.sample(sample_unit_cube(Sampling::sobol, 2, 4096, 1));
  double rank = 0;
  for (std::size_t r = 0; r < 4096; ++r) {
    rank += 12 * (wind.cdf(sample.values(r, 0)) - 0.5) * (sample.values(r, 1) - 0.5) / 4096;
  }
  EXPECT_NEAR(rank, -0.6, 0.002);
  EXPECT_NEAR(sample_moments(sample.values.column(0)).mean, 7 * std::tgamma(1.5), 0.005);
  EXPECT_NEAR(inputs.germs_of(sample.values)(17, 1), sample.germs(17, 1), 1e-9);
}

TEST(Sampling, CorrelationsThatContradictEachOtherAreRefused) {
  const std::vector<Marginal> three(3, Distribution::normal(0, 1));
  EXPECT_THROW(RandomInputs(three, {{0, 1, 0.9}, {1, 2, 0.9}, {0, 2, -0.9}}),
               std::invalid_argument);
}

TEST(SampleStatistics, TheKernelDensityFollowsABellAndKeepsTheEdgesOfABox) {
  std::vector<double> bell(20000);
  std::vector<double> box(bell.size());
  for (std::size_t i = 0; i < bell.size(); ++i) {
    box[i] = (i + 0.5) / box.size();
    bell[i] = quantile(math::normal(), box[i]);
  }
  const Density of_bell = kernel_density(bell, 101);
  const Density of_box = kernel_density(box, 101);
  for (std::size_t i = 0; i < 101; ++i) {
    EXPECT_NEAR(of_bell.density.at(i), pdf(math::normal(), of_bell.x[i]), 0.01);
    EXPECT_NEAR(of_box.density.at(i), 1, 0.03);
  }
}

}  // namespace
}  // namespace ballast::uq
