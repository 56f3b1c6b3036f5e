#include "ballast/optimize/gaussian_process/gaussian_process.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "ballast/optimize/gaussian_process/descent.h"

namespace ballast::optimize {
namespace {

/// The share of each run's prior variance that is added to keep the covariance definite.
constexpr double kJitter = 1e-10;
constexpr std::size_t kMostNonlinearTerms = 300;
/// A gain in log likelihood that is not worth another step.
constexpr double kLikelihoodTolerance = 0.05;
/// How many runs count as near a site.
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

}  // namespace

Observations Observations::select(std::span<const std::size_t> rows) const {
  Observations selection{sites.select_rows(rows), polynomials.select_rows(rows)};
  for (const std::size_t r : rows) selection.values.push_back(values[r]);
  return selection;
}

double misfit(const Kernel& kernel, const Probes& runs, std::span<const double> values,
              std::vector<double>& gradient) {
  const std::size_t size = values.size();
  Kernel::Gram gram = kernel.gram(runs);
  const std::optional<Dense> factor = factor_with_noise(std::move(gram.matrix), kernel.noise());
  if (!factor) return HUGE_VAL;
  const Warp warp(values, kernel.power());
  const std::vector<double> z = warped(warp, values);
  const std::vector<double> weights = solve_with(*factor, z);
  const double amplitude = inner(z, weights) / size;
  if (!(amplitude > 0)) return HUGE_VAL;

  double total = (size * std::log(amplitude) + inner(kernel.settings(), kernel.settings())) / 2;
  Dense by_entry = product(factor->view().transposed(), factor->view(), Part::lower);
  double by_noise = 0;
  double by_power = 0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      by_entry(i, j) = (by_entry(i, j) - weights[i] * weights[j] / amplitude) / 2;
    }
    by_noise += by_entry(i, i);
    by_entry(i, i) *= 1 + kJitter;
    // The warp's Jacobian is r^(power - 1).
    total += (1 - warp.power()) * warp.log_ratio(values[i]) - std::log((*factor)(i, i));
    by_power += weights[i] / amplitude * warp.by_power(values[i]) - warp.log_ratio(values[i]);
  }
  gradient = kernel.gradient(runs, gram, by_entry, by_noise, by_power);
  for (std::size_t k = 0; k < gradient.size(); ++k) gradient[k] += kernel.settings()[k];
  return total;
}

double learn(Kernel& kernel, const Observations& observations, int evaluations) {
  kernel.choose_terms(kMostNonlinearTerms);
  if (Warp(observations.values, 1).unit() == 0) return 0;
  const Probes runs{observations.sites, kernel.term_values(observations.polynomials)};
  std::vector<double> settings = kernel.settings();
  const double least = descend(
      [&](const std::vector<double>& point, std::vector<double>& gradient) {
        kernel.set(point);
        return misfit(kernel, runs, observations.values, gradient);
      },
      settings, evaluations, kLikelihoodTolerance);
  kernel.set(std::move(settings));
  return least;
}

Process::Process(Kernel kernel, const Observations& observations)
    : kernel_(std::move(kernel)),
      warp_(observations.values, kernel_.power()),
      runs_{observations.sites, kernel_.term_values(observations.polynomials)},
      weighted_runs_(runs_),
      noise_(kernel_.noise()) {
  for (;; noise_ = 10 * noise_ + kJitter) {
    if (!std::isfinite(noise_)) throw std::runtime_error("the surrogate's covariance overflowed");
    if (auto factor = factor_with_noise(kernel_.covariance(runs_, runs_, Part::lower), noise_)) {
      inverse_factor_ = std::move(*factor);
      break;
    }
  }
  const std::vector<double> z = warped(warp_, observations.values);
  const std::vector<double> weights = solve_with(inverse_factor_, z);
  amplitude_ = inner(z, weights) / z.size();
  std::vector<double> precisions(z.size());
  for (std::size_t i = 0; i < z.size(); ++i) {
    for (double& load : weighted_runs_.loads.row(i)) load *= weights[i];
    const std::span<const double> row = inverse_factor_.row(i);
    for (std::size_t j = 0; j <= i; ++j) precisions[j] += row[j] * row[j];
  }
  for (std::size_t i = 0; i < z.size(); ++i) {
    const double error = weights[i] / precisions[i];
    records_.push_back({error * error, amplitude_ > 0 ? error * weights[i] / amplitude_ : 1});
  }
}

Dense Process::coefficients(const Dense& sites) const {
  return kernel_.coefficient_covariance(sites, weighted_runs_);
}

Process::Informed Process::inform(Probes probes) const {
  Dense whitened =
      product(kernel_.covariance(probes, runs_).view(), inverse_factor_.view().transposed());
  return {std::move(probes), std::move(whitened)};
}

Dense Process::covariance(const Informed& a, const Informed& b) const {
  Dense result = kernel_.covariance(a.probes, b.probes);
  add_product(result.block(), -1, a.whitened.view(), b.whitened.view().transposed());
  for (std::size_t r = 0; r < result.rows(); ++r) {
    for (double& entry : result.row(r)) entry *= amplitude_;
  }
  return result;
}

std::vector<double> Process::variances(const Informed& informed) const {
  std::vector<double> result = kernel_.variances(informed.probes);
  for (std::size_t r = 0; r < result.size(); ++r) {
    const double explained = inner(informed.whitened.row(r), informed.whitened.row(r));
    result[r] = amplitude_ * std::max(result[r] - explained, 0.0);
  }
  return result;
}

Process::Record Process::record_near(std::span<const double> site) const {
  std::vector<double> squares(records_.size());
  for (std::size_t i = 0; i < squares.size(); ++i) {
    for (std::size_t f = 0; f < site.size(); ++f) {
      const double step = site[f] - runs_.sites(i, f);
      squares[i] += std::min(step * step, 1.0);
    }
  }
  std::vector<double> sorted = squares;
  const auto edge = sorted.begin() + std::min(kNeighbours, sorted.size() - 1);
  std::nth_element(sorted.begin(), edge, sorted.end());
  // Weights that fall smoothly to 0 keep the record a continuous function of the site.
  const double reach = 2 * *edge + kJitter;
  Record record;
  double total = 0;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    if (squares[i] >= reach) continue;
    const double weight = (1 - squares[i] / reach) * (1 - squares[i] / reach);
    record.squared_error += weight * records_[i].squared_error;
    record.surprise += weight * records_[i].surprise;
    total += weight;
  }
  return {record.squared_error / total, record.surprise / total};
}

}  // namespace ballast::optimize
