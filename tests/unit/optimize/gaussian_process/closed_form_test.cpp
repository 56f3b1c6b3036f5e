// Holds the Gaussian process to the equations of docs/surrogate.md, which are written out again
// here, and to those of Rasmussen and Williams (2006).

#include <gmock/gmock.h>

#include <Eigen/LU>
#include <cmath>

#include "ballast/optimize/gaussian_process/gaussian_process.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {
namespace {

/// A group's covariance over designs, with every hyperparameter at its prior mean.
double prior_matern_sum(double r) {
  const double matern52 = (1 + r + r * r / 3) * std::exp(-r);
  const double matern32 = (1 + r) * std::exp(-r);
  const double matern12 = std::exp(-r);
  return 1 + matern52 + std::exp(-3) * matern32 + std::exp(-8) * matern12;
}

/// For one real feature and no uncertain input. The length scale is then 1.
double prior_covariance(double a, double b) {
  return prior_matern_sum(std::abs(a - b)) + std::exp(-2) * (1 + a * b);
}

/// The variance of a run: with jitter, and with noise at its prior mean.
double with_noise(double variance) { return variance * (1 + 1e-10) + std::exp(-3 - 7); }

Dense column_of(const std::vector<double>& values) {
  Dense column(values.size(), 1);
  for (std::size_t r = 0; r < values.size(); ++r) column(r, 0) = values[r];
  return column;
}

GaussianProcess process_on_a_line(const std::vector<double>& x, const std::vector<double>& y) {
  Kernel kernel({.labels = {false}, .degrees = {}, .warped = false});
  kernel.choose_terms(0);
  return {kernel, {column_of(x), Dense(x.size(), 0), y}};
}

double mean_at(const GaussianProcess& process, double x) {
  return process.warp().backward(process.coefficients(column_of({x}))(0, 0));
}

double variance_at(const GaussianProcess& process, double x) {
  const double unit = process.warp().unit();
  return unit * unit * process.variances(process.condition({column_of({x}), column_of({1})}))[0];
}

TEST(GaussianProcessClosedForm, OneRunPredictsItsValueEverywhere) {
  // The prior mean is the median of the runs, so the residual and the signal variance are 0.
  const GaussianProcess process = process_on_a_line({0.3}, {7});
  EXPECT_EQ(mean_at(process, 0.9), 7);
  EXPECT_EQ(process.variances(process.condition({column_of({0.9}), column_of({1})}))[0], 0);
}

TEST(GaussianProcessClosedForm, TwoRunsGiveTheMeanAndVarianceOfCramersRule) {
  const GaussianProcess process = process_on_a_line({0.2, 0.7}, {3, 5});
  // The prior mean is the upper median, 5, so the residuals are -2 and 0.
  const double k11 = with_noise(prior_covariance(0.2, 0.2));
  const double k22 = with_noise(prior_covariance(0.7, 0.7));
  const double k12 = prior_covariance(0.2, 0.7);
  const double determinant = k11 * k22 - k12 * k12;
  const double signal_variance = 4 * k22 / determinant / 2;
  for (const double x : {0.0, 0.2, 0.45, 0.7, 1.0}) {
    const double k1 = prior_covariance(x, 0.2);
    const double k2 = prior_covariance(x, 0.7);
    const double explained = (k22 * k1 * k1 - 2 * k12 * k1 * k2 + k11 * k2 * k2) / determinant;
    EXPECT_NEAR(mean_at(process, x), 5 - 2 * (k22 * k1 - k12 * k2) / determinant, 1e-11) << x;
    EXPECT_NEAR(variance_at(process, x), signal_variance * (prior_covariance(x, x) - explained),
                1e-11)
        << x;
  }
}

/// A real feature x, a categorical one, and two standard normal inputs u and v up to degree 1.
struct RunPoint {
  double x = 0;
  double category = 0;
  double u = 0;
  double v = 0;
};

/// The kernel for the terms 1, u, v and uv, at the prior means. With `stretch`, `bend` and `length`
/// it leaves them, to cover the input warping.
struct TextbookKernel {
  double stretch = 0;
  double bend = 0;
  double length = std::sqrt(2.0);

  double position(double x) const {
    const double odds = std::exp(stretch) * x / (1 - x);
    const double centred = odds / (1 + odds) - 0.5;
    return bend == 0 ? centred : (std::exp(bend * centred) - 1) / bend;
  }

  double operator()(const RunPoint& a, const RunPoint& b) const {
    const double r = std::hypot(position(a.x) - position(b.x), a.category != b.category) / length;
    const double of_linear = std::exp(-3) / 2;
    const double of_interaction = std::exp(-3 - 2.5) / 2 / 2;
    const double linear = a.u * b.u + a.v * b.v;
    const double terms = 1 + of_linear * linear + of_interaction * a.u * a.v * b.u * b.v;
    const double trend =
        std::exp(-2) * (1 + a.x * b.x) + of_linear * linear * (1 + std::exp(-2) * a.x * b.x);
    return prior_matern_sum(r) * terms + trend;
  }

  Eigen::MatrixXd between(const std::vector<RunPoint>& a, const std::vector<RunPoint>& b) const {
    Eigen::MatrixXd matrix(a.size(), b.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t j = 0; j < b.size(); ++j) matrix(i, j) = (*this)(a[i], b[j]);
    }
    return matrix;
  }
};

std::vector<RunPoint> random_run_points(std::size_t count, Random& random) {
  std::vector<RunPoint> points(count);
  for (RunPoint& point : points)
    point = {random.uniform(), static_cast<double>(random.index(3)), random.normal(),
             random.normal()};
  return points;
}

Observations observations_at(const std::vector<RunPoint>& points) {
  Observations seen{Dense(0, 2), Dense(points.size(), 2 * kProcessDegree)};
  for (std::size_t r = 0; r < points.size(); ++r) {
    const auto [x, category, u, v] = points[r];
    seen.sites.append(std::vector{x, category});
    seen.polynomials(r, 0) = u;
    seen.polynomials(r, kProcessDegree) = v;
    seen.values.push_back(10 + std::sin(4 * x) + category + x * u + 0.2 * u * v);
  }
  return seen;
}

/// Equations 2.23, 2.24 and 5.8 of the book, on 41 runs: more than are factored directly.
void expect_textbook_posterior(const Kernel& kernel, const TextbookKernel& textbook, double power) {
  constexpr int kRuns = 41;
  Random random(6);
  const std::vector<RunPoint> runs = random_run_points(kRuns, random);
  const std::vector<RunPoint> tests = random_run_points(6, random);
  const Observations seen = observations_at(runs);

  std::vector<double> sorted = seen.values;
  std::ranges::sort(sorted);
  const Eigen::ArrayXd ratios = Eigen::ArrayXd::Map(seen.values.data(), kRuns) / sorted[kRuns / 2];
  const Eigen::VectorXd z = (ratios.pow(power) - 1) / power;
  Eigen::MatrixXd among_runs = textbook.between(runs, runs);
  for (int i = 0; i < kRuns; ++i) among_runs(i, i) = with_noise(among_runs(i, i));
  const Eigen::MatrixXd inverse = among_runs.inverse();
  const Eigen::MatrixXd cross = textbook.between(tests, runs);
  const double signal_variance = z.dot(inverse * z) / kRuns;
  const Eigen::VectorXd mean = cross * inverse * z;
  const Eigen::MatrixXd covariance =
      signal_variance * (textbook.between(tests, tests) - cross * inverse * cross.transpose());

  const GaussianProcess process(kernel, seen);
  const Observations unseen = observations_at(tests);
  const Dense terms = kernel.term_values(unseen.polynomials);
  const Dense coefficients = process.coefficients(unseen.sites);
  const auto conditioned = process.condition({unseen.sites, terms});
  const Dense joint = process.covariance(conditioned, conditioned);
  for (std::size_t i = 0; i < tests.size(); ++i) {
    const double tolerance = 1e-6 * covariance(i, i);
    EXPECT_NEAR(inner(coefficients.row(i), terms.row(i)), mean(i), 1e-9);
    EXPECT_NEAR(process.variances(conditioned)[i], covariance(i, i), tolerance);
    for (std::size_t j = 0; j < tests.size(); ++j)
      EXPECT_NEAR(joint(i, j), covariance(i, j), tolerance);
  }

  double expected = (kRuns * std::log(signal_variance) + std::log(among_runs.determinant())) / 2 +
                    (1 - power) * ratios.log().sum();
  for (const double score : kernel.hyperparameters()) expected += score * score / 2;
  std::vector<double> gradient;
  const Functionals observed{seen.sites, kernel.term_values(seen.polynomials)};
  EXPECT_NEAR(negative_log_posterior(kernel, observed, seen.values, gradient), expected, 1e-7);
}

TEST(GaussianProcessClosedForm, AtThePriorMeansItIsTheTextbooksPosterior) {
  Kernel kernel({.labels = {false, true}, .degrees = {1, 1}, .warped = false});
  kernel.choose_terms(4);
  ASSERT_EQ(kernel.terms(), (std::vector<Monomial>{{}, {0}, {1}, {0, 1}}));
  expect_textbook_posterior(kernel, {}, 1);
}

TEST(GaussianProcessClosedForm, WithWarpedDesignsAndOutputItIsTheTextbooksPosterior) {
  Kernel kernel({.labels = {false, true}, .degrees = {1, 1}, .warped = true});
  kernel.choose_terms(4);
  // The first six are the stretch, the bend, the inputs' variance, the noise, the power and the
  // shared length scale, each in sds of its prior.
  std::vector<double> scores = kernel.hyperparameters();
  std::ranges::copy(std::vector{1.0, -0.8, 0.0, 0.0, -0.9, -1.2}, scores.begin());
  kernel.set_hyperparameters(scores);
  expect_textbook_posterior(
      kernel, {.stretch = 0.7, .bend = -0.8 * 1.5, .length = std::sqrt(2.0) * std::exp(-1.2)},
      1.1 * std::tanh(0.3 - 0.9));
}

}  // namespace
}  // namespace ballast::optimize
