#include "ballast/uq/bootstrap.h"

#include <algorithm>
#include <cmath>

#include "ballast/uq/least_squares.h"
#include "ballast/uq/sample_statistics.h"
#include "ballast/uq/sampling.h"
#include "ballast/uq/sobol_indices.h"

namespace ballast::uq {
namespace {

constexpr std::size_t kReplicates = 200;

/// The central 95% of the replicates, and their mirror image about the estimate. Refitting adds
/// its noise to every sum of squares, so the truth may lie on the side that the replicates leave.
Range central_range(std::vector<double> replicates, double estimate) {
  std::sort(replicates.begin(), replicates.end());
  const double reach = std::max(std::abs(sorted_quantile(replicates, 0.025) - estimate),
                                std::abs(sorted_quantile(replicates, 0.975) - estimate));
  return {estimate - reach, estimate + reach};
}

/// The share `missed` of the variance may belong to this input, or to any other.
Range index_range(std::vector<double> replicates, double estimate, double missed) {
  const Range range = central_range(std::move(replicates), estimate);
  return {std::max(0.0, range.lower / (1 + missed)),
          std::min(1.0, (range.upper + missed) / (1 + missed))};
}

}  // namespace

Confidence bootstrap_fit(const Fit& fit, const RandomInputs& inputs, const Matrix& points,
                         std::uint64_t seed) {
  const PolynomialTable table(inputs.germs(), points, fit.expansion.basis.max_degree());
  const LeastSquares solver(table, fit.expansion.basis);

  std::vector<double> means;
  std::vector<double> variances;
  Matrix first(0, inputs.size());
  Matrix total(0, inputs.size());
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
  }

  const double variance = fit.expansion.variance();
  const double missed = std::max(fit.error() * variance, fit.unexplained_variance);
  const Range spread = central_range(variances, variance);
  Confidence confidence{central_range(means, fit.expansion.mean()),
                        {std::sqrt(std::max(0.0, spread.lower)), std::sqrt(spread.upper + missed)}};
  const SobolIndices indices = sobol_indices(fit.expansion, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    confidence.sobol_first.push_back(index_range(first.column(i), indices.first[i], fit.error()));
    confidence.sobol_total.push_back(index_range(total.column(i), indices.total[i], fit.error()));
  }
  return confidence;
}

Confidence bootstrap_sample(std::span<const double> values, std::uint64_t seed) {
  std::vector<double> means;
  std::vector<double> sds;
  std::vector<double> drawn(values.size());
  for (std::size_t r = 0; r < kReplicates; ++r) {
    for (std::size_t i = 0; i < drawn.size(); ++i) {
      drawn[i] = values[random_bits(seed, r * drawn.size() + i) % values.size()];
    }
    const Moments moments = sample_moments(drawn);
    means.push_back(moments.mean);
    sds.push_back(moments.sd);
  }
  const Moments moments = sample_moments(values);
  const Range sd = central_range(sds, moments.sd);
  return {central_range(means, moments.mean), {std::max(0.0, sd.lower), sd.upper}};
}

}  // namespace ballast::uq
