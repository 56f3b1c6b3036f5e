#include "ballast/analysis/surrogate/outputs/emulator.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/optimize/require.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

/// Standard errors are widened by this factor, since the hyperparameters were fitted to the same
/// runs and are themselves uncertain. Chosen, not derived; `./dev bench surrogate` measures the
/// coverage that it gives.
constexpr double kErrorWidening = 1.5;
/// Small leave-one-out errors nearby may be luck, so they can at most halve a standard error.
constexpr double kLeastVarianceRatio = 0.25;
/// How many of the latest runs, which lie near the front, show how the error divides between the
/// constant term and the others. Chosen, not derived.
constexpr std::size_t kLatestRuns = 32;
/// The relative error of what the unexplained variance adds to a statistic. It is large, since that
/// variance is a mean over a few runs. Chosen, not derived.
constexpr double kUnexplainedError = 0.6;
/// A random simulator's noise at a design is estimated from this many runs nearby, which gives its
/// variance to about 10%. With fewer, a search for a low spread finds the designs whose few runs
/// were lucky.
constexpr std::size_t kNoiseNeighbours = 200;
/// The sources of a formula have independent residuals, unless there are more than this.
constexpr std::size_t kResidualStreams = 16;

double sum_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// Compares the errors in the constant term and in the others, at the designs of the latest runs.
double varying_share_of(const optimize::GaussianProcess& process, const Dense& term_values,
                        bool has_noise) {
  if (term_values.columns() == 1 && !has_noise) return 0;
  const std::size_t count = std::min<std::size_t>(kLatestRuns, process.sites().rows());
  const Dense sites(process.sites().view().rows_from(process.sites().rows() - count, count));
  Dense varying(term_values.view().rows_from(0, count));
  Dense constant(count, term_values.columns());
  for (std::size_t r = 0; r < count; ++r) std::swap(varying(r, 0), constant(r, 0));
  const double of_varying =
      count * process.noise() + sum_of(process.variances(process.condition({sites, varying})));
  const double of_constant = sum_of(process.variances(process.condition({sites, constant})));
  return of_varying > 0 ? of_varying / (of_varying + of_constant) : 0;
}

}  // namespace

uq::Basis basis_of(const std::vector<optimize::Monomial>& terms, const DrawPoints& points) {
  const std::vector<uq::Factor>& of_inputs = points.factors;
  uq::Basis basis;
  for (std::size_t t = 1; t < terms.size(); ++t) {
    std::vector<uq::Factor> factors;
    for (const std::size_t input : terms[t]) {
      if (factors.empty() || factors.back().germ != of_inputs[input].germ) {
        factors.push_back(of_inputs[input]);
      } else {
        ++factors.back().degree;
      }
    }
    basis.add(factors);
  }
  return basis;
}

DrawPoints::DrawPoints(const Encoding& encoding, std::size_t count, std::uint64_t seed)
    : has_noise(encoding.has_noise()), more_scores(kResidualStreams - 1) {
  const std::size_t germs = encoding.inputs().germs().size();
  const uq::Matrix cube =
      uq::sample_unit_cube(uq::Sampling::sobol, germs + kResidualStreams, count, seed);
  std::vector<PlannedRun> runs(count);
  for (std::size_t r = 0; r < count; ++r) {
    runs[r].unit.assign(cube.row(r).begin(), cube.row(r).begin() + germs);
    normal_scores.push_back(uq::normal_quantile(cube(r, germs)));
    for (std::size_t k = 0; k < more_scores.size(); ++k)
      more_scores[k].push_back(uq::normal_quantile(cube(r, germs + 1 + k)));
  }
  uq::Sample sample = encoding.sample(runs);
  polynomials = encoding.polynomials(sample.germs);
  values = std::move(sample.values);
  for (std::size_t i = 0; i < encoding.domain().degrees.size(); ++i)
    factors.push_back(encoding.factor_of(i));
}

Emulator::Emulator(optimize::GaussianProcess process, const DrawPoints& points, uq::Atoms atoms)
    : Emulator(std::move(process), points, std::move(atoms), 0, {-HUGE_VAL, HUGE_VAL}) {}

Emulator::Emulator(optimize::GaussianProcess process, const DrawPoints& points, uq::Atoms atoms,
                   std::size_t value, uq::Range bounds)
    : process_(std::move(process)),
      points_(points),
      term_values_(process_.kernel().term_values(points.polynomials)),
      varying_share_(varying_share_of(process_, term_values_, points.has_noise)),
      atoms_(std::move(atoms)),
      residual_scores_(value % kResidualStreams == 0
                           ? points.normal_scores
                           : points.more_scores.at(value % kResidualStreams - 1)),
      bounds_(bounds) {}

Forecast Emulator::forecast(Dense sites, std::size_t draws) const {
  optimize::require(draws > 0 && draws <= term_values_.rows(),
                    "forecast: each draw needs one of the DrawPoints");
  const optimize::Warp& warp = process_.warp();
  Forecast result{.sites = std::move(sites)};
  result.coefficients = process_.coefficients(result.sites);
  result.warped_draws =
      product(result.coefficients.view(), term_values_.view().rows_from(0, draws).transposed());
  result.draws = Dense(result.sites.rows(), draws);
  for (std::size_t r = 0; r < result.sites.rows(); ++r) {
    result.records.push_back(
        points_.has_noise ? process_.leave_one_out_near(result.sites.row(r), kNoiseNeighbours)
                          : process_.leave_one_out_near(result.sites.row(r)));
    const double residual = std::sqrt(varying_share_ * result.records[r].squared_error);
    const std::span<double> z = result.warped_draws.row(r);
    for (std::size_t q = 0; q < draws; ++q) z[q] += residual * residual_scores_[q];
    // The exact moments are known, and giving them to the draws removes most of their own error.
    const double centre = result.coefficients(r, 0);
    const std::span<const double> varying = result.coefficients.row(r).subspan(1);
    const auto [mean, sd] = moments_of(z);
    const double stretch =
        sd > 0 ? std::sqrt(optimize::inner(varying, varying) + residual * residual) / sd : 0;
    for (std::size_t q = 0; q < draws; ++q) {
      z[q] = centre + stretch * (z[q] - mean);
      result.draws(r, q) = warp.backward(z[q]);
    }
    result.unexplained.push_back(residual * warp.slope(centre));
  }
  return result;
}

std::vector<double> Emulator::runs(const Dense& sites, const Dense& polynomials) const {
  optimize::require(polynomials.rows() == 1 || polynomials.rows() == sites.rows(),
                    "runs: the polynomials need a row for each site, or one for all");
  const Dense coefficients = process_.coefficients(sites);
  const Dense terms = process_.kernel().term_values(polynomials);
  std::vector<double> values(sites.rows());
  for (std::size_t r = 0; r < values.size(); ++r) {
    values[r] =
        process_.warp().backward(optimize::inner(coefficients.row(r), terms.row(r % terms.rows())));
  }
  return values;
}

Dense Emulator::project(const Forecast& forecast, Dense weights) const {
  optimize::require(weights.rows() == forecast.warped_draws.rows() &&
                        weights.columns() == forecast.warped_draws.columns() &&
                        forecast.coefficients.columns() == term_values_.columns(),
                    "Emulator: the forecast must be its own");
  // The part of the weights that is linear in the warped draws projects exactly.
  const std::size_t draws = weights.columns();
  Dense loads(weights.rows(), term_values_.columns());
  for (std::size_t r = 0; r < weights.rows(); ++r) {
    const std::span<const double> z = forecast.warped_draws.row(r);
    const std::span<double> own = weights.row(r);
    const auto [mean, sd] = moments_of(z);
    const double total = sum_of(own);
    double slope = 0;
    for (std::size_t q = 0; q < draws && sd > 0; ++q) slope += own[q] * (z[q] - mean) / (sd * sd);
    for (std::size_t q = 0; q < draws; ++q) own[q] -= (total + slope * (z[q] - mean)) / draws;
    loads(r, 0) = total;
    for (std::size_t t = 1; t < loads.columns(); ++t) {
      loads(r, t) = slope * forecast.coefficients(r, t);
    }
  }
  add_product(loads.block(), 1, weights.view(), term_values_.view().rows_from(0, draws));
  return loads;
}

optimize::Functionals Emulator::linearize(const Forecast& forecast,
                                          const Quantity& quantity) const {
  Dense weights(forecast.draws.rows(), forecast.draws.columns());
  for (std::size_t r = 0; r < weights.rows(); ++r) {
    quantity.sensitivity(forecast.draws.row(r), weights.row(r));
    for (std::size_t q = 0; q < weights.columns(); ++q)
      weights(r, q) *= process_.warp().slope(forecast.warped_draws(r, q), forecast.draws(r, q));
  }
  return linearize(forecast, std::move(weights));
}

optimize::Functionals Emulator::linearize(const Forecast& forecast, Dense derivatives) const {
  Dense loads = project(forecast, std::move(derivatives));
  for (std::size_t r = 0; r < loads.rows(); ++r) {
    for (double& load : loads.row(r)) load *= error_scale(forecast.records[r]);
  }
  return {forecast.sites, std::move(loads)};
}

std::vector<double> Emulator::errors_of_centre(const Forecast& forecast) const {
  Dense loads(forecast.sites.rows(), term_values_.columns());
  for (std::size_t r = 0; r < loads.rows(); ++r) loads(r, 0) = error_scale(forecast.records[r]);
  std::vector<double> errors =
      process_.variances(process_.condition({forecast.sites, std::move(loads)}));
  for (double& error : errors) error = std::sqrt(error);
  return errors;
}

double Emulator::error_scale(const optimize::GaussianProcess::LeaveOneOut& record) {
  return kErrorWidening * std::sqrt(std::max(record.surprise, kLeastVarianceRatio));
}

std::vector<double> Emulator::unexplained_parts(const Forecast& forecast,
                                                const Quantity& quantity) {
  std::vector<double> parts;
  for (std::size_t r = 0; r < forecast.draws.rows(); ++r) {
    const std::span<const double> draws = forecast.draws.row(r);
    const auto [mean, sd] = moments_of(draws);
    const double share = sd > 0 ? std::min(forecast.unexplained[r] / sd, 1.0) : 0;
    std::vector<double> explained(draws.begin(), draws.end());
    for (double& draw : explained) draw = mean + (draw - mean) * std::sqrt(1 - share * share);
    parts.push_back(quantity.value(draws) - quantity.value(explained));
  }
  return parts;
}

double Emulator::error_of_unexplained(double part) { return kUnexplainedError * std::abs(part); }

std::vector<double> Emulator::standard_errors(const Forecast& forecast,
                                              const Quantity& quantity) const {
  return standard_errors(forecast, quantity,
                         process_.variances(process_.condition(linearize(forecast, quantity))));
}

std::vector<double> Emulator::standard_errors(const Forecast& forecast, const Quantity& quantity,
                                              std::vector<double> variances) {
  std::vector<double> errors = std::move(variances);
  const std::vector<double> unexplained = unexplained_parts(forecast, quantity);
  for (std::size_t r = 0; r < errors.size(); ++r) {
    const std::span<const double> draws = forecast.draws.row(r);
    const double value = quantity.value(draws);
    const double of_unexplained = error_of_unexplained(unexplained[r]);
    // The sampling error of the draws, estimated from their first half.
    const double of_draws = (value - quantity.value(draws.first((draws.size() + 1) / 2))) / 2;
    errors[r] = std::sqrt(errors[r] + of_unexplained * of_unexplained + of_draws * of_draws);
  }
  return errors;
}

std::vector<uq::SobolIndices> Emulator::sobol_indices(const Forecast& forecast,
                                                      const uq::RandomInputs& inputs) const {
  const Dense sums = project(forecast, forecast.draws);
  uq::Expansion expansion{basis_of(process_.kernel().terms(), points_)};
  std::vector<uq::SobolIndices> indices;
  for (std::size_t r = 0; r < sums.rows(); ++r) {
    expansion.coefficients.assign(sums.row(r).begin(), sums.row(r).end());
    indices.push_back(uq::sobol_indices(expansion, inputs));
  }
  return indices;
}

}  // namespace ballast::analysis
