#include "ballast/optimize/gaussian_process/gaussian_process.h"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "ballast/lanes/instruction_set.h"
#include "ballast/optimize/gaussian_process/descent.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

Dense random_matrix(std::size_t rows, std::size_t columns, Random& random) {
  Dense matrix(rows, columns);
  for (std::size_t r = 0; r < rows; ++r) {
    for (double& entry : matrix.row(r)) entry = random.normal();
  }
  return matrix;
}

TEST(Dense, AProductHasTheBitsOfThePlainLoopUnderEveryInstructionSet) {
  Random random(1);
  const Dense a = random_matrix(7, 200, random);
  const Dense b = random_matrix(270, 200, random);
  for (const lanes::InstructionSet set : lanes::usable_sets()) {
    lanes::choose_set(set);
    const Dense c = product(a.view(), b.view().transposed());
    lanes::choose_set(lanes::usable_sets().front());
    for (std::size_t i = 0; i < a.rows(); ++i) {
      for (std::size_t j = 0; j < b.rows(); ++j) {
        double sum = 0;
        for (std::size_t k = 0; k < a.columns(); ++k) sum += a(i, k) * b(j, k);
        ASSERT_EQ(c(i, j), sum) << "set " << static_cast<int>(set);
      }
    }
  }
}

TEST(Dense, TheInverseFactorSolvesASystemOfAnySize) {
  Random random(2);
  for (const std::size_t size : {1, 24, 25, 300}) {
    const Dense root = random_matrix(size, size + 20, random);
    const Dense matrix = product(root.view(), root.view().transposed());
    const Dense right = random_matrix(1, size, random);
    const Dense factor = inverse_cholesky(matrix).value_or(Dense(size, size));
    const std::vector<double> solution = solve_with(factor, right.row(0));
    for (std::size_t i = 0; i < size; ++i) {
      ASSERT_NEAR(inner(matrix.row(i), solution), right(0, i), 1e-9);
    }
  }
  EXPECT_FALSE(inverse_cholesky(Dense(30, 30)));
}

TEST(Dense, ARootOfASingularCovarianceHasItsRank) {
  Random random(3);
  const Dense thin = random_matrix(3, 12, random);
  const Dense covariance = product(thin.view().transposed(), thin.view());
  const Dense root = covariance_root(covariance);
  EXPECT_EQ(root.rows(), 3U);
  EXPECT_NEAR(product(root.view().transposed(), root.view())(4, 9), covariance(4, 9), 1e-9);
}

TEST(Descent, ReachesTheBottomOfRosenbrocksValley) {
  std::vector<double> point{-1.2, 1};
  descend(
      [](const std::vector<double>& x, std::vector<double>& gradient) {
        const double across = x[1] - x[0] * x[0];
        gradient = {-400 * x[0] * across - 2 * (1 - x[0]), 200 * across};
        return 100 * across * across + (1 - x[0]) * (1 - x[0]);
      },
      point, 1000, 1e-14);
  EXPECT_THAT(point, testing::Each(testing::DoubleNear(1, 1e-4)));
}

/// A real feature, a label, and three standard normal inputs with polynomials up to degree 2.
Domain small_domain() { return {{false, true}, {2, 2, 2}, false}; }

Observations observe(std::size_t runs,
                     const std::function<double(double, double, std::span<const double>)>& model) {
  Random random(4);
  Observations seen{Dense(runs, 2), Dense(runs, 3 * kProcessDegree)};
  const Dense inputs = random_matrix(runs, 3, random);
  for (std::size_t r = 0; r < runs; ++r) {
    seen.sites(r, 0) = random.uniform();
    seen.sites(r, 1) = static_cast<double>(random.index(3));
    for (std::size_t k = 0; k < 3; ++k) {
      seen.polynomials(r, k * kProcessDegree) = inputs(r, k);
      seen.polynomials(r, k * kProcessDegree + 1) = (std::pow(inputs(r, k), 2) - 1) / std::sqrt(2);
    }
    seen.values.push_back(model(seen.sites(r, 0), seen.sites(r, 1), inputs.row(r)));
  }
  return seen;
}

double wavy(double x, double label, std::span<const double> u) {
  return 10 + std::sin(4 * x) + (label == 1 ? 2 : 0) + x * u[0] + 0.3 * u[0] * u[1];
}

TEST(GaussianProcess, TheLogPosteriorsGradientMatchesFiniteDifferences) {
  const Observations seen = observe(30, wavy);
  Domain domain = small_domain();
  domain.warped = true;
  Kernel kernel(domain);
  kernel.choose_terms(10);
  Random random(5);
  std::vector<double> scores = kernel.hyperparameters();
  for (double& score : scores) score = 0.4 * random.normal();
  const Functionals runs{seen.sites, kernel.term_values(seen.polynomials)};
  const auto value_at = [&](std::size_t k, double step, std::vector<double>& gradient) {
    std::vector<double> moved = scores;
    moved[k] += step;
    kernel.set_hyperparameters(moved);
    return negative_log_posterior(kernel, runs, seen.values, gradient);
  };
  std::vector<double> gradient;
  std::vector<double> unused;
  value_at(0, 0, gradient);
  for (std::size_t k = 0; k < scores.size(); ++k) {
    const double slope = (value_at(k, 1e-4, unused) - value_at(k, -1e-4, unused)) / 2e-4;
    EXPECT_NEAR(gradient[k], slope, 1e-3 * (1 + std::abs(slope))) << "hyperparameter " << k;
  }
}

TEST(GaussianProcess, RecoversEachCoefficientFromOneRunAtEachDesign) {
  const Observations seen = observe(80, wavy);
  Kernel kernel(small_domain());
  fit_hyperparameters(kernel, seen, 80);
  const GaussianProcess process(kernel, seen);
  Dense site(1, 2);
  site(0, 0) = 0.6;
  site(0, 1) = 1;
  const Dense coefficients = process.coefficients(site);
  EXPECT_NEAR(process.warp().backward(coefficients(0, 0)), 12 + std::sin(2.4), 0.01);
  for (std::size_t t = 1; t < kernel.terms().size(); ++t) {
    const Monomial& term = kernel.terms()[t];
    const double expected = term == Monomial{0} ? 0.6 : term == Monomial{0, 1} ? 0.3 : 0;
    EXPECT_NEAR(process.warp().unit() * coefficients(0, t), expected, 0.01);
  }
}

TEST(GaussianProcess, TakesTheLogarithmOfAProduct) {
  const Observations seen = observe(60, [](double x, double, std::span<const double> u) {
    return std::exp(2 * x + 0.4 * u[0] + 0.3 * u[1] + 0.2 * u[2]);
  });
  Domain domain = small_domain();
  domain.warped = true;
  Kernel kernel(domain);
  fit_hyperparameters(kernel, seen, 80);
  EXPECT_NEAR(kernel.power(), 0, 0.02);
}

TEST(Dense, RefusesShapesThatDoNotFit) {
  Dense wide(2, 3);
  EXPECT_THROW(product(wide.view(), wide.view()), std::invalid_argument);
  EXPECT_THROW(add_product(wide.block(), 1, wide.view(), wide.view().transposed()),
               std::invalid_argument);
  EXPECT_THROW(inverse_cholesky(wide), std::invalid_argument);
  EXPECT_THROW(covariance_root(wide), std::invalid_argument);
  EXPECT_THROW(solve_with(Dense(2, 2), wide.row(0)), std::invalid_argument);
  EXPECT_THROW(wide.append(std::vector{1.0}), std::invalid_argument);
  EXPECT_THROW(wide.select_rows(std::vector<std::size_t>{2}), std::invalid_argument);
}

TEST(GaussianProcess, RefusesShapesThatDoNotFitItsKernel) {
  const auto refuses = [](const char* words) {
    return testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(words));
  };
  const Observations seen = observe(5, wavy);
  Kernel kernel(small_domain());
  EXPECT_THAT([&] { return GaussianProcess(kernel, seen); }, refuses("terms must be chosen"));
  kernel.choose_terms(4);
  EXPECT_THAT([&] { return GaussianProcess(kernel, {}); }, refuses("at least one value"));
  EXPECT_THAT(
      [&] {
        return GaussianProcess(kernel, {seen.sites, seen.polynomials, {1, 2}});
      },
      refuses("each value needs a site"));
  EXPECT_THAT([&] { kernel.term_values(Dense(5, 3)); }, refuses("kProcessDegree columns"));
  EXPECT_THAT([&] { kernel.set_hyperparameters({0}); }, refuses("each hyperparameter"));
  const GaussianProcess process(kernel, seen);
  EXPECT_THAT([&] { process.coefficients(Dense(1, 3)); }, refuses("every feature"));
  EXPECT_THAT(
      [&] {
        process.condition({Dense(1, 2), Dense(1, 1)});
      },
      refuses("one load for each term"));
  EXPECT_THAT([&] { process.leave_one_out_near(std::vector{0.5}); }, refuses("every feature"));
}

TEST(Warp, IsUndoneExactlyAndKeepsRisingFarOutsideItsValues) {
  for (const std::vector<double>& values : {std::vector{0.5, 2.0, 90.0}, {-3.0, 0.0, 0.0, 1.0}}) {
    for (const double power : {-1.1, 0.0, 1.0}) {
      const Warp warp(values, power);
      for (const double y : values) EXPECT_NEAR(warp.backward(warp.forward(y)), y, 1e-8);
      for (const double z : {-40.0, -0.3, 0.2, 900.0}) {
        const double slope = (warp.backward(z + 1e-4) - warp.backward(z - 1e-4)) / 2e-4;
        EXPECT_GT(slope, 0);
        EXPECT_NEAR(warp.slope(z), slope, 1e-4 * slope);
      }
    }
  }
}

}  // namespace
}  // namespace ballast::optimize
