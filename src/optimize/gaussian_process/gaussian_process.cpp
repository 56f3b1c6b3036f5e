#include "ballast/optimize/gaussian_process/gaussian_process.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "ballast/optimize/gaussian_process/descent.h"
#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

/// The share of each run's prior variance that is added to the diagonal. Two runs at one point
/// would otherwise make the covariance singular. It is far above round-off and far below any noise
/// that matters.
constexpr double kJitter = 1e-10;
/// If the covariance still cannot be factored, the noise grows by this factor until it can.
constexpr double kNoiseGrowth = 10;
/// Every covariance costs time in proportion to the number of terms. Chosen, not derived.
constexpr std::size_t kMostNonlinearTerms = 300;
/// In log posterior: a step that gains less makes the runs only 5% more likely.
constexpr double kFitTolerance = 0.05;
/// How many runs count as near a site. Fewer give a noisier error, and more a less local one.
/// Chosen, not derived.
constexpr std::size_t kNeighbours = 24;

std::optional<Dense> factor_with_noise(Dense covariance, double noise) {
  for (std::size_t i = 0; i < covariance.rows(); ++i) {
    covariance(i, i) += kJitter * covariance(i, i) + noise;
  }
  return inverse_cholesky(std::move(covariance));
}

std::vector<double> warped(const Warp& warp, std::span<const double> values) {
  std::vector<double> result;
  result.reserve(values.size());
  for (const double value : values) result.push_back(warp.forward(value));
  return result;
}

Functionals functionals_of(const Kernel& kernel, const Observations& observations) {
  require(observations.sites.rows() == observations.values.size() &&
              observations.polynomials.rows() == observations.values.size(),
          "Observations: each value needs a site and a row of polynomials");
  return {observations.sites, kernel.term_values(observations.polynomials)};
}

}  // namespace

Observations Observations::select(std::span<const std::size_t> rows) const {
  Observations selection{sites.select_rows(rows), polynomials.select_rows(rows)};
  for (const std::size_t r : rows) selection.values.push_back(values[r]);
  return selection;
}

double negative_log_posterior(const Kernel& kernel, const Functionals& runs,
                              std::span<const double> values, std::vector<double>& gradient) {
  const std::size_t size = values.size();
  require(runs.sites.rows() == size, "negative_log_posterior: each run needs one value");
  Kernel::Gram gram = kernel.gram(runs);
  const std::optional<Dense> factor = factor_with_noise(std::move(gram.matrix), kernel.noise());
  if (!factor) return HUGE_VAL;
  const Warp warp(values, kernel.power());
  const std::vector<double> z = warped(warp, values);
  const std::vector<double> weights = solve_with(*factor, z);
  const double signal_variance = inner(z, weights) / size;
  if (!(signal_variance > 0)) return HUGE_VAL;

  double total = (size * std::log(signal_variance) +
                  inner(kernel.hyperparameters(), kernel.hyperparameters())) /
                 2;
  // The derivative in the covariance K is (K⁻¹ - w wᵀ / signal variance) / 2, with w = K⁻¹ z.
  Dense d_entry = product(factor->view().transposed(), factor->view(), Part::lower);
  double d_noise = 0;
  double d_power = 0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      d_entry(i, j) = (d_entry(i, j) - weights[i] * weights[j] / signal_variance) / 2;
    }
    d_noise += d_entry(i, i);
    d_entry(i, i) *= 1 + kJitter;
    // The warp's Jacobian is r^(power - 1).
    total += (1 - warp.power()) * warp.log_ratio(values[i]) - std::log((*factor)(i, i));
    d_power +=
        weights[i] / signal_variance * warp.power_derivative(values[i]) - warp.log_ratio(values[i]);
  }
  gradient = kernel.gradient(runs, gram, d_entry, d_noise, d_power);
  for (std::size_t k = 0; k < gradient.size(); ++k) gradient[k] += kernel.hyperparameters()[k];
  return total;
}

double fit_hyperparameters(Kernel& kernel, const Observations& observations, int evaluations) {
  kernel.choose_terms(kMostNonlinearTerms);
  const Functionals runs = functionals_of(kernel, observations);
  if (Warp(observations.values, 1).unit() == 0) return 0;
  std::vector<double> scores = kernel.hyperparameters();
  const double least = descend(
      [&](const std::vector<double>& point, std::vector<double>& gradient) {
        kernel.set_hyperparameters(point);
        return negative_log_posterior(kernel, runs, observations.values, gradient);
      },
      scores, evaluations, kFitTolerance);
  kernel.set_hyperparameters(std::move(scores));
  return least;
}

GaussianProcess::GaussianProcess(Kernel kernel, const Observations& observations)
    : kernel_(std::move(kernel)),
      warp_(observations.values, kernel_.power()),
      runs_(functionals_of(kernel_, observations)),
      weighted_runs_(runs_),
      noise_(kernel_.noise()) {
  require(!kernel_.terms().empty(), "GaussianProcess: the kernel's terms must be chosen first");
  for (;; noise_ = kNoiseGrowth * noise_ + kJitter) {
    if (!std::isfinite(noise_))
      throw std::runtime_error("the surrogate's covariance matrix overflowed");
    if (auto factor = factor_with_noise(kernel_.covariance(runs_, runs_, Part::lower), noise_)) {
      inverse_factor_ = std::move(*factor);
      break;
    }
  }
  const std::vector<double> z = warped(warp_, observations.values);
  const std::vector<double> weights = solve_with(inverse_factor_, z);
  signal_variance_ = inner(z, weights) / z.size();
  std::vector<double> precisions(z.size());
  for (std::size_t i = 0; i < z.size(); ++i) {
    for (double& load : weighted_runs_.loads.row(i)) load *= weights[i];
    const std::span<const double> row = inverse_factor_.row(i);
    for (std::size_t j = 0; j <= i; ++j) precisions[j] += row[j] * row[j];
  }
  for (std::size_t i = 0; i < z.size(); ++i) {
    const double error = weights[i] / precisions[i];
    leave_one_out_.push_back(
        {error * error, signal_variance_ > 0 ? error * weights[i] / signal_variance_ : 1});
  }
}

Dense GaussianProcess::coefficients(const Dense& sites) const {
  return kernel_.coefficient_covariance(sites, weighted_runs_);
}

GaussianProcess::Conditioned GaussianProcess::condition(Functionals functionals) const {
  Dense whitened =
      product(kernel_.covariance(functionals, runs_).view(), inverse_factor_.view().transposed());
  return {std::move(functionals), std::move(whitened)};
}

Dense GaussianProcess::covariance(const Conditioned& a, const Conditioned& b) const {
  Dense result = kernel_.covariance(a.probes, b.probes);
  add_product(result.block(), -1, a.whitened.view(), b.whitened.view().transposed());
  for (std::size_t r = 0; r < result.rows(); ++r) {
    for (double& entry : result.row(r)) entry *= signal_variance_;
  }
  return result;
}

std::vector<double> GaussianProcess::variances(const Conditioned& functionals) const {
  require(functionals.whitened.rows() == functionals.probes.sites.rows() &&
              functionals.whitened.columns() == runs_.sites.rows(),
          "variances: the functionals must be conditioned on these runs");
  std::vector<double> result = kernel_.variances(functionals.probes);
  for (std::size_t r = 0; r < result.size(); ++r) {
    const double explained = inner(functionals.whitened.row(r), functionals.whitened.row(r));
    result[r] = signal_variance_ * std::max(result[r] - explained, 0.0);
  }
  return result;
}

GaussianProcess::LeaveOneOut GaussianProcess::leave_one_out_near(
    std::span<const double> site) const {
  return leave_one_out_near(site, kNeighbours);
}

GaussianProcess::LeaveOneOut GaussianProcess::leave_one_out_near(std::span<const double> site,
                                                                 std::size_t neighbours) const {
  require(site.size() == runs_.sites.columns(), "leave_one_out_near: the site needs every feature");
  std::vector<double> squares(leave_one_out_.size());
  for (std::size_t i = 0; i < squares.size(); ++i) {
    for (std::size_t f = 0; f < site.size(); ++f) {
      const double step = site[f] - runs_.sites(i, f);
      squares[i] += std::min(step * step, 1.0);
    }
  }
  std::vector<double> sorted = squares;
  const auto edge = sorted.begin() + std::min(neighbours, sorted.size() - 1);
  std::nth_element(sorted.begin(), edge, sorted.end());
  // Weights that fall smoothly to 0 keep the result a continuous function of the site.
  const double squared_radius = 2 * *edge + kJitter;
  LeaveOneOut mean;
  double total = 0;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    if (squares[i] >= squared_radius) continue;
    const double weight = (1 - squares[i] / squared_radius) * (1 - squares[i] / squared_radius);
    mean.squared_error += weight * leave_one_out_[i].squared_error;
    mean.surprise += weight * leave_one_out_[i].surprise;
    total += weight;
  }
  return {mean.squared_error / total, mean.surprise / total};
}

}  // namespace ballast::optimize
