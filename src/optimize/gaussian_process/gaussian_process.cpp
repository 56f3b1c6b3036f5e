#include "ballast/optimize/gaussian_process/gaussian_process.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "ballast/optimize/gaussian_process/descent.h"
#include "ballast/optimize/gaussian_process/tile.h"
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
/// It is at least this many for each feature. A search in many would otherwise find the places
/// whose few runs were lucky. Chosen, not derived.
constexpr std::size_t kNeighboursPerFeature = 8;

/// Runs on a floor are inferred by this many sweeps of expectation propagation, each of which goes
/// this share of the way. All runs move at once, so a whole step would overshoot.
constexpr int kFloorSweeps = 8;
constexpr double kFloorStep = 0.6;
/// The variance of a run that says nothing yet, as a multiple of its prior variance.
constexpr double kVagueness = 1e4;

/// By how much each run's noise exceeds that of a run at the front.
std::vector<double> growths_of(const Kernel& kernel, const Observations& observations) {
  std::vector<double> growths(observations.values.size(), 1.0);
  for (std::size_t i = 0; i < observations.remoteness.size(); ++i)
    growths.at(i) = std::exp(kernel.noise_growth() * observations.remoteness[i]);
  return growths;
}

std::optional<Dense> factor_with_noise(Dense covariance, double noise,
                                       std::span<const double> growths,
                                       std::span<const double> added = {}) {
  for (std::size_t i = 0; i < covariance.rows(); ++i) {
    covariance(i, i) +=
        kJitter * covariance(i, i) + noise * growths[i] + (added.empty() ? 0 : added[i]);
  }
  return inverse_cholesky(std::move(covariance));
}

/// The diagonal of K⁻¹.
std::vector<double> precisions_of(const Dense& inverse_factor) {
  std::vector<double> precisions(inverse_factor.rows());
  for (std::size_t i = 0; i < precisions.size(); ++i) {
    const std::span<const double> row = inverse_factor.row(i);
    for (std::size_t j = 0; j <= i; ++j) precisions[j] += row[j] * row[j];
  }
  return precisions;
}

/// A standard normal variable that is known to lie below some edge.
struct BelowEdge {
  explicit BelowEdge(double edge) {
    // Further out, the tail's area underflows, and the asymptotic series is exact enough.
    constexpr double kFarTail = -20;
    fall = edge < kFarTail ? -edge - 1 / edge + 2 / (edge * edge * edge)
                           : std::exp(-edge * edge / 2) * std::sqrt(2 / std::numbers::pi) /
                                 std::erfc(-edge / std::numbers::sqrt2);
    constexpr double kLeastShare = 1e-6;
    shrinkage = std::clamp(fall * (fall + edge), kLeastShare, 1 - kLeastShare);
  }

  double fall = 0;       ///< of its mean
  double shrinkage = 0;  ///< the share of its variance that is gone
};

std::vector<double> warped(const Warp& warp, const Observations& observations) {
  std::vector<double> result;
  result.reserve(observations.values.size());
  for (const double value : observations.values) {
    result.push_back(value <= observations.floor ? -1 / warp.power() : warp.forward(value));
  }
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
  for (std::size_t k = 0; k < rows.size() && !remoteness.empty(); ++k)
    selection.remoteness.push_back(remoteness[rows[k]]);
  for (std::size_t k = 0; k < rows.size() && !is_aimed.empty(); ++k)
    selection.is_aimed.push_back(is_aimed[rows[k]]);
  selection.floor = floor;
  return selection;
}

Observations Observations::above_floor() const {
  if (!floor) return *this;
  std::vector<std::size_t> rows;
  for (std::size_t r = 0; r < values.size(); ++r) {
    if (values[r] > *floor) rows.push_back(r);
  }
  return select(rows);
}

double negative_log_posterior(const Kernel& kernel, const Functionals& runs,
                              std::span<const double> values, std::vector<double>& gradient) {
  return negative_log_posterior(kernel, runs,
                                Observations{.values = {values.begin(), values.end()}}, gradient);
}

double negative_log_posterior(const Kernel& kernel, const Functionals& runs,
                              const Observations& observations, std::vector<double>& gradient) {
  const std::vector<double>& values = observations.values;
  const std::size_t size = values.size();
  require(runs.sites.rows() == size, "negative_log_posterior: each run needs one value");
  Kernel::Gram gram = kernel.gram(runs);
  const std::vector<double> growths = growths_of(kernel, observations);
  const auto factor = factor_with_noise(std::move(gram.matrix), kernel.noise(), growths);
  if (!factor) return HUGE_VAL;
  const Warp warp(values, kernel.power(), observations.floor);
  const std::vector<double> z = warped(warp, observations);
  const std::vector<double> weights = solve_with(*factor, z);
  const double signal_variance = inner(z, weights) / size;
  if (!(signal_variance > 0)) return HUGE_VAL;

  double total = (size * std::log(signal_variance) +
                  inner(kernel.hyperparameters(), kernel.hyperparameters())) /
                 2;
  // The derivative in the covariance K is (K⁻¹ - w wᵀ / signal variance) / 2, with w = K⁻¹ z.
  Dense d_entry = product(factor->view().transposed(), factor->view(), Part::lower);
  double d_noise = 0;
  double d_growth = 0;
  double d_power = 0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      d_entry(i, j) = (d_entry(i, j) - weights[i] * weights[j] / signal_variance) / 2;
    }
    d_noise += d_entry(i, i) * growths[i];
    if (!observations.remoteness.empty())
      d_growth += d_entry(i, i) * kernel.noise() * growths[i] * observations.remoteness[i];
    d_entry(i, i) *= 1 + kJitter;
    // The warp's Jacobian is r^(power - 1).
    total += (1 - warp.power()) * warp.log_ratio(values[i]) - std::log((*factor)(i, i));
    d_power +=
        weights[i] / signal_variance * warp.power_derivative(values[i]) - warp.log_ratio(values[i]);
  }
  gradient = kernel.gradient(runs, gram, d_entry, d_noise, d_power);
  kernel.add_growth_gradient(d_growth, gradient);
  for (std::size_t k = 0; k < gradient.size(); ++k) gradient[k] += kernel.hyperparameters()[k];
  return total;
}

double fit_hyperparameters(Kernel& kernel, const Observations& observations, int evaluations) {
  kernel.choose_terms(kMostNonlinearTerms);
  const Observations above = observations.above_floor();
  const Functionals runs = functionals_of(kernel, above);
  if (Warp(above.values, 1).unit() == 0) return 0;
  std::vector<double> scores = kernel.hyperparameters();
  const double least = descend(
      [&](const std::vector<double>& point, std::vector<double>& gradient) {
        kernel.set_hyperparameters(point);
        return negative_log_posterior(kernel, runs, above, gradient);
      },
      scores, evaluations, kFitTolerance);
  kernel.set_hyperparameters(std::move(scores));
  return least;
}

GaussianProcess::GaussianProcess(Kernel kernel, const Observations& observations)
    : kernel_(std::move(kernel)),
      warp_(observations.above_floor().values, kernel_.power(), observations.floor),
      runs_(functionals_of(kernel_, observations)),
      features_(runs_.sites.view().transposed()),
      weighted_runs_(runs_),
      noise_(kernel_.noise()) {
  require(!kernel_.terms().empty(), "GaussianProcess: the kernel's terms must be chosen first");
  for (std::size_t i = 0; i < observations.is_aimed.size(); ++i) {
    if (observations.is_aimed[i]) aimed_.push_back(i);
  }
  if (aimed_.size() == observations.values.size()) aimed_.clear();
  const Dense covariance = kernel_.covariance(runs_, runs_, Part::lower);
  const std::vector<double> growths = growths_of(kernel_, observations);
  std::vector<double> z = warped(warp_, observations);
  added_noise_.resize(z.size());
  if (observations.floor) infer_floor(covariance, observations, growths, z);
  factor(covariance, growths);
  const std::vector<double> weights = solve_with(inverse_factor_, z);
  if (!observations.floor) signal_variance_ = inner(z, weights) / z.size();
  const std::vector<double> precisions = precisions_of(inverse_factor_);
  for (std::size_t i = 0; i < z.size(); ++i) {
    for (double& load : weighted_runs_.loads.row(i)) load *= weights[i];
    relevance_.push_back(std::min(1 / growths[i], 1.0));
    const double error = weights[i] / precisions[i];
    LeaveOneOut& record = leave_one_out_.emplace_back(LeaveOneOut{
        error * error, signal_variance_ > 0 ? error * weights[i] / signal_variance_ : 1});
    if (added_noise_[i] == 0 || !(signal_variance_ > 0)) continue;
    // The error is not known, so its expected square stands in.
    const double variance =
        signal_variance_ * std::max(1 / precisions[i] - added_noise_[i], noise_);
    const BelowEdge below((-1 / warp_.power() - (z[i] - error)) / std::sqrt(variance));
    record.surprise = 1 - below.shrinkage + below.fall * below.fall;
    record.squared_error = variance * record.surprise;
  }
}

void GaussianProcess::factor(const Dense& covariance, std::span<const double> growths) {
  for (;; noise_ = kNoiseGrowth * noise_ + kJitter) {
    if (!std::isfinite(noise_))
      throw std::runtime_error("the surrogate's covariance matrix overflowed");
    if (auto factor = factor_with_noise(covariance, noise_, growths, added_noise_)) {
      inverse_factor_ = std::move(*factor);
      return;
    }
  }
}

/// Expectation propagation (Rasmussen and Williams 2006, §3.6). Each run on the floor is replaced
/// by a value and a noise that move the posterior as the bound itself would.
void GaussianProcess::infer_floor(const Dense& covariance, const Observations& observations,
                                  std::span<const double> growths, std::vector<double>& z) {
  std::vector<std::size_t> on_floor;
  for (std::size_t i = 0; i < z.size(); ++i) {
    if (observations.values[i] > observations.floor) continue;
    on_floor.push_back(i);
    added_noise_[i] = kVagueness * covariance(i, i);
  }
  for (int sweep = 0; sweep < kFloorSweeps; ++sweep) {
    factor(covariance, growths);
    const std::vector<double> weights = solve_with(inverse_factor_, z);
    if (sweep == 0) signal_variance_ = inner(z, weights) / (z.size() - on_floor.size());
    if (!(signal_variance_ > 0)) return;
    const std::vector<double> precisions = precisions_of(inverse_factor_);
    for (const std::size_t i : on_floor) {
      const double mean = z[i] - weights[i] / precisions[i];
      const double variance = std::max(1 / precisions[i] - added_noise_[i], noise_ * growths[i]);
      const double sd = std::sqrt(signal_variance_ * variance);
      const BelowEdge below((-1 / warp_.power() - mean) / sd);
      const double proposed = kFloorStep * below.shrinkage / (variance * (1 - below.shrinkage));
      const double kept = (1 - kFloorStep) / added_noise_[i];
      z[i] =
          (proposed * (mean - sd * below.fall / below.shrinkage) + kept * z[i]) / (proposed + kept);
      added_noise_[i] = std::min(1 / (proposed + kept), kVagueness * covariance(i, i));
    }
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
  return leave_one_out_near(site, std::max(kNeighbours, kNeighboursPerFeature * site.size()));
}

GaussianProcess::LeaveOneOut GaussianProcess::leave_one_out_near(std::span<const double> site,
                                                                 std::size_t neighbours) const {
  require(site.size() == runs_.sites.columns(), "leave_one_out_near: the site needs every feature");
  std::vector<double> squares(leave_one_out_.size());
  const std::vector<bool>& ignored = kernel_.domain().ignored;
  for (std::size_t f = 0; f < site.size(); ++f) {
    if (f < ignored.size() && ignored[f]) continue;
    const std::span<const double> of_runs = features_.row(f);
    if (!kernel_.domain().labels[f]) {
      add_squared_steps(squares, 1, site[f], of_runs.data());
      continue;
    }
    for (std::size_t i = 0; i < squares.size(); ++i) squares[i] += site[f] == of_runs[i] ? 0 : 1;
  }
  for (const std::size_t i : aimed_) squares[i] = HUGE_VAL;
  std::vector<double> sorted = squares;
  const auto edge = sorted.begin() + std::min(neighbours, sorted.size() - aimed_.size() - 1);
  std::nth_element(sorted.begin(), edge, sorted.end());
  // Weights that fall smoothly to 0 keep the result a continuous function of the site.
  const double squared_radius = 2 * *edge + kJitter;
  LeaveOneOut mean;
  double total = 0;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    if (squares[i] >= squared_radius) continue;
    const double weight =
        relevance_[i] * (1 - squares[i] / squared_radius) * (1 - squares[i] / squared_radius);
    mean.squared_error += weight * leave_one_out_[i].squared_error;
    mean.surprise += weight * leave_one_out_[i].surprise;
    total += weight;
  }
  return {mean.squared_error / total, mean.surprise / total};
}

}  // namespace ballast::optimize
