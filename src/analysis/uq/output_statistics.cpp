#include "ballast/analysis/uq/output_statistics.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ballast/uq/boxes/probability_box.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::analysis {
namespace {

double end_of(const uq::Range& range, study::Statistic::Bound bound) {
  using Bound = study::Statistic::Bound;
  return bound == Bound::lower ? range.lower : bound == Bound::upper ? range.upper : range.middle();
}

/// The part of an augmented expansion's variance that is aleatory. Where the ranges hold nearly all
/// of it, a fit that is good on the whole can still be wrong on the spread. The floor keeps a
/// target within reach of an output with no aleatory variance.
double aleatory_share(const uq::Expansion& expansion, const uq::RandomInputs& inputs) {
  constexpr double kFloor = 1e-4;
  const std::vector<uq::Germ>& germs = inputs.germs();
  const auto is_epistemic = [](const uq::Germ& germ) { return germ.epistemic; };
  if (expansion.variance() == 0 || std::all_of(germs.begin(), germs.end(), is_epistemic)) return 1;
  const double of_mean = uq::ProbabilityBox(expansion, inputs).variance_of_mean();
  return std::max(kFloor, 1 - of_mean / expansion.variance());
}

/// How many sds from the mean a statistic lies, if the output is normal.
double sds_from_mean(const study::Statistic& statistic) {
  using Kind = study::Statistic::Kind;
  if (statistic.kind != Kind::quantile && statistic.kind != Kind::cvar) return statistic.sds;
  const double z = uq::normal_quantile(statistic.level);
  if (statistic.kind == Kind::quantile) return z;
  const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
  return (statistic.is_lower_tail ? -density : density) / (1 - statistic.level);
}

}  // namespace

std::vector<double> successful(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

OutputStatistics::OutputStatistics(uq::Fit fit, std::shared_ptr<const uq::Resampler> resampler,
                                   FittedRuns runs)
    : fit_(std::move(fit)), resampler_(std::move(resampler)), runs_(std::move(runs)) {
  if (is_imprecise()) {
    const double share = aleatory_share(fit_->expansion, resampler_->inputs());
    fit_->loo /= share;
    fit_->coefficient_error /= share;
  }
  loo = fit_->loo;
  const uq::Expansion expansion = central(fit_->expansion);
  mean = fit_->unit * expansion.mean();
  // What a sparse fit leaves over may be epistemic, so it is not part of a member's variance.
  sd = fit_->unit *
       std::sqrt(expansion.variance() + (is_imprecise() ? 0 : fit_->unexplained_variance) +
                 fit_->noise_variance);
  uq::SobolIndices indices = uq::sobol_indices(expansion, resampler_->inputs());
  indices.scale(1 - fit_->noise_share());
  groups = std::move(indices.groups);
  sobol_first = std::move(indices.first);
  sobol_total = std::move(indices.total);
}

OutputStatistics::OutputStatistics(std::vector<double> sample)
    : loo(NAN), runs_{std::move(sample)} {
  const uq::Moments moments = uq::sample_moments(successful(runs_.values));
  mean = moments.mean;
  sd = moments.sd;
}

uq::Expansion OutputStatistics::central(const uq::Expansion& expansion) const {
  if (!is_imprecise()) return expansion;
  return uq::ProbabilityBox(expansion, resampler_->inputs()).central();
}

uq::Range OutputStatistics::in_output_unit(const uq::Range& range) const {
  return {fit_->unit * range.lower, fit_->unit * range.upper};
}

uq::Range OutputStatistics::mean_range() const {
  if (!is_imprecise()) return {mean, mean};
  return in_output_unit(uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).mean());
}

uq::Range OutputStatistics::sd_range() const {
  if (!is_imprecise()) return {sd, sd};
  return in_output_unit(uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).sd());
}

const OutputDistribution& OutputStatistics::distribution() const {
  static const uq::Matrix kNoRuns;
  if (distribution_) return *distribution_;
  if (!fit_) return distribution_.emplace(runs_.values);
  return distribution_.emplace(runs_.values, runs_.germs ? *runs_.germs : kNoRuns, *fit_,
                               runs_.is_sparse, *resampler_);
}

std::vector<std::vector<double>> OutputStatistics::member_draws(std::size_t count) const {
  if (distribution().rests_on_runs()) return {successful(distribution().runs())};
  uq::Expansion expansion = distribution().expansion();
  if (!is_imprecise()) return distribution().draw({&expansion, 1}, count);
  for (double& coefficient : expansion.coefficients) coefficient /= fit_->unit;
  std::vector<uq::Expansion> members =
      uq::ProbabilityBox(expansion, resampler_->inputs()).outer_members();
  for (uq::Expansion& member : members) {
    for (double& coefficient : member.coefficients) coefficient *= fit_->unit;
  }
  return distribution().draw(members, count);
}

uq::Envelope OutputStatistics::envelope(std::size_t count) const {
  return uq::Envelope(member_draws(count));
}

uq::Range OutputStatistics::probability(const study::Limits& limits, std::size_t count) const {
  uq::Range range{1, 0};
  for (const std::vector<double>& member : member_draws(count)) {
    const double own = distribution().probability(limits, member);
    range = {std::min(range.lower, own), std::max(range.upper, own)};
  }
  return range;
}

uq::Proportion OutputStatistics::estimate_probability(const study::Limits& limits,
                                                      std::size_t count) const {
  return distribution().estimate(limits, draws(count));
}

std::vector<double> OutputStatistics::error_parts(const study::Statistic& statistic) const {
  // Each stretch of a Sobol' sequence is itself evenly spread, so sums over stretches show the
  // sequence's small error, which single runs would overstate.
  constexpr std::size_t kStretches = 8;
  using Kind = study::Statistic::Kind;
  const std::size_t runs = runs_.values.size();
  const std::size_t stretches = fit_ ? std::min<std::size_t>(runs, 2 * kStretches) : kStretches;
  std::vector<double> parts(2 * kStretches + 1);
  if (sd == 0) return parts;
  const double noise_share = fit_ ? fit_->noise_share() : 0;
  // A quantile moves with the mean, and with the sd by its distance from the mean.
  const double of_mean = statistic.kind == Kind::sd ? 0 : 1;
  const double of_sd = statistic.kind == Kind::sd ? 1 : sds_from_mean(statistic);
  for (std::size_t r = 0, fitted = 0; r < runs; ++r) {
    if (std::isnan(runs_.values[r])) continue;
    const double score = (runs_.values[r] - mean) / sd;
    const double residual = fit_ ? fit_->unit * fit_->held_out_residuals[fitted++] / sd : 0;
    double influence = fit_ ? residual * (of_mean + of_sd * (score - residual))
                            : of_mean * score + of_sd * (score * score - 1) / 2;
    if (noise_share > 0) influence += of_sd * (residual * residual - noise_share) / 2;
    parts[r * stretches / runs] += sd * influence / static_cast<double>(runs);
  }
  // The variance that a fit misses.
  if (fit_) parts.back() = of_sd * sd * std::min(loo, 1.0) / 4;
  return parts;
}

BoxOutline OutputStatistics::box_outline() const {
  if (!is_imprecise()) return {};
  BoxOutline outline;
  const uq::Envelope bounds = envelope(4096);
  for (int percent = 1; percent < 100; ++percent) {
    const uq::Range quantile = bounds.quantile(percent / 100.0);
    outline.lower.push_back(quantile.lower);
    outline.upper.push_back(quantile.upper);
  }
  const uq::ProbabilityBox box(fit_->expansion, resampler_->inputs());
  outline.epistemic_total = box.epistemic_indices().total;
  outline.epistemic_sd_total = box.epistemic_indices_of_sd().total;
  return outline;
}

uq::Range OutputStatistics::range_of(const study::Statistic& statistic) const {
  using Kind = study::Statistic::Kind;
  switch (statistic.kind) {
    case Kind::mean:
      return mean_range();
    case Kind::sd:
      return sd_range();
    case Kind::quantile:
      return envelope().quantile(statistic.level);
    case Kind::cvar:
      return envelope().tail_mean(1 - statistic.level, statistic.is_lower_tail);
    case Kind::mean_plus_sds:
      break;
  }
  if (!is_imprecise()) return {mean + statistic.sds * sd, mean + statistic.sds * sd};
  return in_output_unit(
      uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).mean_plus_sds(statistic.sds));
}

double OutputStatistics::value(const study::Statistic& statistic) const {
  return end_of(range_of(statistic), statistic.bound);
}

double OutputStatistics::probability_below(double limit, study::Statistic::Bound bound) const {
  return end_of(probability({.max = limit}), bound);
}

std::vector<double> OutputStatistics::draws(std::size_t count) const {
  if (!distribution().rests_on_runs()) {
    const uq::Expansion expansion = central(distribution().expansion());
    return std::move(distribution().draw({&expansion, 1}, count).front());
  }
  const std::vector<double>& runs = distribution().runs();
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t run = i % runs.size();
    while (std::isnan(runs[run])) run = (run + 1) % runs.size();
    values[i] = runs[run];
  }
  return values;
}

}  // namespace ballast::analysis
