#include "ballast/uq/statistics/bootstrap.h"

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numbers>

#include "ballast/uq/chaos/sobol_indices.h"
#include "ballast/uq/fitting/least_squares.h"
#include "ballast/uq/sampling.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

constexpr std::size_t kReplicates = 200;

/// The central 95% of the replicates, and their mirror image about the estimate. Refitting adds
/// its noise to every sum of squares, so the truth may lie on the side that the replicates leave.
Range central_range(std::vector<double> replicates, double estimate, double widening = 1,
                    double least_reach = 0) {
  std::sort(replicates.begin(), replicates.end());
  const double reach = std::max(std::abs(sorted_quantile(replicates, 0.025) - estimate),
                                std::abs(sorted_quantile(replicates, 0.975) - estimate));
  const double widened = std::max(widening * reach, least_reach);
  return {estimate - widened, estimate + widened};
}

/// Student's t over the normal quantile: replicates do not know that their own spread is an
/// estimate.
double widening_for(std::size_t degrees_of_freedom) {
  constexpr double kLevel = 0.975;
  const boost::math::students_t student(
      static_cast<double>(std::max<std::size_t>(degrees_of_freedom, 1)));
  return boost::math::quantile(student, kLevel) / normal_quantile(kLevel);
}

/// How far the mean and the sd of a fit may be off through what it does where no run lies. Neither
/// can be off by more than the fit's root mean square error, of which the runs average out more the
/// more of them there are for a term. Past nine terms, three standard errors of their mean suffice.
double fit_error_bound(const Fit& fit, const RandomInputs& inputs, std::size_t runs) {
  // Held-out runs show too little of the error in an unbounded tail. With this factor, the
  // intervals of a lognormal output contain the true value in the tests of coverage.
  constexpr double kTailFactor = 3;
  const auto is_unbounded = [](const Germ& germ) {
    return std::isinf(germ.distribution.highest() - germ.distribution.lowest());
  };
  const double factor = std::ranges::any_of(inputs.germs(), is_unbounded) ? kTailFactor : 1;
  const double terms = std::min(static_cast<double>(fit.expansion.basis.size()), 9.0);
  const double share = terms / static_cast<double>(runs);
  return factor * std::sqrt(fit.error() * fit.expansion.variance() * share);
}

/// A sample's mean and the logarithm of its sd, with their standard errors.
struct Studentised {
  explicit Studentised(std::span<const double> values) {
    const Moments moments = sample_moments(values);
    const auto n = static_cast<double>(values.size());
    double kurtosis = 0;
    for (const double value : values) {
      const double score = (value - moments.mean) / moments.sd;
      kurtosis += (score * score) * (score * score) / n;
    }
    estimates = {moments.mean, std::log(moments.sd)};
    errors = {moments.sd / std::sqrt(n), std::sqrt(std::max(kurtosis - 1, 2 / n) / n) / 2};
  }

  std::array<double, 2> estimates{};
  std::array<double, 2> errors{};
};

/// The share `missed` of the variance may belong to this input, or to any other.
Range index_range(std::vector<double> replicates, double estimate, double missed) {
  const Range range = central_range(std::move(replicates), estimate);
  return {std::max(0.0, range.lower / (1 + missed)),
          std::min(1.0, (range.upper + missed) / (1 + missed))};
}

/// Adds a random simulator's noise to intervals that are of the expansion alone.
void add_noise(const Fit& fit, Confidence& confidence) {
  const double log_sd_error = Studentised(fit.noise).errors[1];
  // At least half of the runs repeat a point, and only those are sure to measure the noise.
  const double factor = std::exp(normal_quantile(0.975) * std::numbers::sqrt2 * log_sd_error);
  const Range noise{std::sqrt(fit.noise_variance) * fit.unit / factor,
                    std::sqrt(fit.noise_variance) * fit.unit * factor};
  const Range smooth = confidence.sd;
  confidence.sd = {std::hypot(smooth.lower, noise.lower), std::hypot(smooth.upper, noise.upper)};
  const Range share{std::pow(noise.lower / std::hypot(smooth.upper, noise.lower), 2),
                    std::pow(noise.upper / std::hypot(smooth.lower, noise.upper), 2)};
  confidence.noise_share = share;
  for (std::vector<Range>* indices : {&confidence.sobol_first, &confidence.sobol_total,
                                      &confidence.group_first, &confidence.group_total}) {
    for (Range& index : *indices)
      index = {index.lower * (1 - share.upper), index.upper * (1 - share.lower)};
  }
}

/// From the fit's error alone, which bounds that of the root of any part of the variance.
Confidence bounds_from_error(const Fit& fit, const RandomInputs& inputs, std::size_t runs) {
  const double error = fit_error_bound(fit, inputs, runs);
  const double variance = fit.expansion.variance();
  const double sd = std::sqrt(variance + fit.unexplained_variance);
  const double mean = fit.expansion.mean();
  Confidence confidence{{fit.unit * (mean - error), fit.unit * (mean + error)},
                        {fit.unit * std::max(0.0, sd - error), fit.unit * (sd + 2 * error)}};
  const double reach = variance > 0 ? error / std::sqrt(variance) : 0;
  const auto around = [&](double index) {
    return Range{std::pow(std::max(0.0, std::sqrt(index) - reach), 2),
                 std::min(1.0, std::pow(std::sqrt(index) + reach, 2) + fit.error())};
  };
  const SobolIndices indices = sobol_indices(fit.expansion, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    confidence.sobol_first.push_back(around(indices.first[i]));
    confidence.sobol_total.push_back(around(indices.total[i]));
  }
  for (const SobolIndex& group : indices.groups) {
    confidence.group_first.push_back(around(group.first));
    confidence.group_total.push_back(around(group.total));
  }
  return confidence;
}

}  // namespace

Confidence bootstrap_fit(const Fit& fit, const RandomInputs& inputs, const Matrix& points,
                         std::uint64_t seed) {
  if (fit.is_of_formula) return bounds_from_error(fit, inputs, points.rows());
  const PolynomialTable table(inputs.germs(), points, fit.expansion.basis.max_degree());
  const LeastSquares solver(table, fit.expansion.basis);

  std::vector<double> means;
  std::vector<double> variances;
  Matrix first(0, inputs.size());
  Matrix total(0, inputs.size());
  Matrix group_first(kReplicates, inputs.groups().size());
  Matrix group_total = group_first;
  std::vector<double> noise(points.rows());
  Expansion refit = fit.expansion;
  for (std::size_t r = 0; r < kReplicates; ++r) {
    for (std::size_t i = 0; i < noise.size(); ++i) {
      const bool flip = random_bits(seed, r * noise.size() + i) & 1;
      noise[i] = flip ? -fit.held_out_residuals[i] : fit.held_out_residuals[i];
    }
    refit.coefficients = solver.solve(noise);
    for (std::size_t t = 0; t < refit.coefficients.size(); ++t) {
      refit.coefficients[t] += fit.expansion.coefficients[t];
    }
    means.push_back(refit.mean());
    variances.push_back(refit.variance());
    const SobolIndices indices = sobol_indices(refit, inputs);
    first.append(indices.first);
    total.append(indices.total);
    for (std::size_t g = 0; g < indices.groups.size(); ++g) {
      group_first(r, g) = indices.groups[g].first;
      group_total(r, g) = indices.groups[g].total;
    }
  }

  const double variance = fit.expansion.variance();
  const double missed = std::max(fit.error() * variance, fit.unexplained_variance);
  const double widening = widening_for(points.rows() - fit.expansion.basis.size());
  const double fit_error = fit_error_bound(fit, inputs, points.rows());
  const Range spread = central_range(variances, variance, widening);
  const double sd = std::sqrt(variance + fit.unexplained_variance);
  // A missed tail adds to the sd far more often than it takes away.
  Confidence confidence{
      central_range(means, fit.expansion.mean(), widening, fit_error),
      {std::max(0.0, std::min(std::sqrt(std::max(0.0, spread.lower)), sd - fit_error)),
       std::max(std::sqrt(spread.upper + missed), sd + 2 * fit_error)}};
  for (Range* range : {&confidence.mean, &confidence.sd})
    *range = {range->lower * fit.unit, range->upper * fit.unit};
  const SobolIndices indices = sobol_indices(fit.expansion, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    confidence.sobol_first.push_back(index_range(first.column(i), indices.first[i], fit.error()));
    confidence.sobol_total.push_back(index_range(total.column(i), indices.total[i], fit.error()));
  }
  for (std::size_t g = 0; g < indices.groups.size(); ++g) {
    const SobolIndex& own = indices.groups[g];
    confidence.group_first.push_back(index_range(group_first.column(g), own.first, fit.error()));
    confidence.group_total.push_back(index_range(group_total.column(g), own.total, fit.error()));
  }
  if (fit.noise_variance > 0) add_noise(fit, confidence);
  return confidence;
}

Confidence bootstrap_sample(std::span<const double> values, std::uint64_t seed) {
  const Studentised whole(values);
  std::array<std::vector<double>, 2> scores;
  std::vector<double> drawn(values.size());
  for (std::size_t r = 0; r < kReplicates; ++r) {
    for (std::size_t i = 0; i < drawn.size(); ++i) {
      drawn[i] = values[random_bits(seed, r * drawn.size() + i) % values.size()];
    }
    const Studentised replicate(drawn);
    if (replicate.errors[0] == 0) continue;
    for (std::size_t k = 0; k < scores.size(); ++k)
      scores[k].push_back(std::abs(replicate.estimates[k] - whole.estimates[k]) /
                          replicate.errors[k]);
  }
  std::array<Range, 2> ranges;
  for (std::size_t k = 0; k < scores.size(); ++k) {
    std::sort(scores[k].begin(), scores[k].end());
    const double least = widening_for(values.size() - 1) * normal_quantile(0.975);
    const double reach =
        whole.errors[k] * std::max(least, scores[k].empty() ? 0 : sorted_quantile(scores[k], 0.95));
    ranges[k] = {whole.estimates[k] - reach, whole.estimates[k] + reach};
  }
  if (whole.errors[0] == 0) return {ranges[0], {}};
  return {ranges[0], {std::exp(ranges[1].lower), std::exp(ranges[1].upper)}};
}

}  // namespace ballast::uq
