#include "ballast/analysis/output_statistics.h"

#include <algorithm>
#include <cmath>

#include "ballast/uq/probability_box.h"
#include "ballast/uq/sample_statistics.h"

namespace ballast::analysis {
namespace {

double end_of(const uq::Range& range, study::Statistic::Bound bound) {
  using Bound = study::Statistic::Bound;
  return bound == Bound::lower ? range.lower : bound == Bound::upper ? range.upper : range.middle();
}

/// The part of an augmented expansion's variance that is chance. Where the ranges hold nearly all
/// of it, a fit that is good on the whole can still be wrong on the spread. The floor keeps a
/// target within reach of an output that chance does not affect.
double aleatory_share(const uq::Expansion& expansion, const uq::RandomInputs& inputs) {
  constexpr double kFloor = 1e-4;
  const std::vector<uq::Germ>& germs = inputs.germs();
  const auto is_epistemic = [](const uq::Germ& germ) { return germ.epistemic; };
  if (expansion.variance() == 0 || std::all_of(germs.begin(), germs.end(), is_epistemic)) return 1;
  const double of_mean = uq::ProbabilityBox(expansion, inputs).variance_of_mean();
  return std::max(kFloor, 1 - of_mean / expansion.variance());
}

}  // namespace

std::vector<double> successful(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

OutputStatistics::OutputStatistics(uq::Fit fit, std::shared_ptr<const uq::Resampler> resampler)
    : fit_(std::move(fit)), resampler_(std::move(resampler)) {
  if (is_imprecise()) {
    const double share = aleatory_share(fit_->expansion, resampler_->inputs());
    fit_->loo /= share;
    fit_->coefficient_error /= share;
  }
  loo = fit_->loo;
  const uq::Expansion expansion = central();
  mean = expansion.mean();
  // What a sparse fit leaves over may be epistemic, so it is no part of a member's variance.
  sd = std::sqrt(expansion.variance() + (is_imprecise() ? 0 : fit_->unexplained_variance));
  uq::SobolIndices indices = uq::sobol_indices(expansion, resampler_->inputs());
  sobol_first = std::move(indices.first);
  sobol_total = std::move(indices.total);
}

OutputStatistics::OutputStatistics(std::vector<double> sample)
    : loo(NAN), sample_(std::move(sample)) {
  const uq::Moments moments = uq::sample_moments(successful(sample_));
  mean = moments.mean;
  sd = moments.sd;
}

uq::Expansion OutputStatistics::central() const {
  if (!is_imprecise()) return fit_->expansion;
  return uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).central();
}

uq::Range OutputStatistics::mean_range() const {
  if (!is_imprecise()) return {mean, mean};
  return uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).mean();
}

uq::Range OutputStatistics::sd_range() const {
  if (!is_imprecise()) return {sd, sd};
  return uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).sd();
}

uq::Envelope OutputStatistics::envelope(std::size_t count) const {
  if (!is_imprecise()) return uq::Envelope({fit_ ? draws(count) : successful(sample_)});
  const uq::ProbabilityBox box(fit_->expansion, resampler_->inputs());
  return uq::Envelope(resampler_->draw(box.outer_members(), count));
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
  outline.epistemic_total =
      uq::ProbabilityBox(fit_->expansion, resampler_->inputs()).epistemic_indices().total;
  return outline;
}

double OutputStatistics::value(const study::Statistic& statistic) const {
  using Kind = study::Statistic::Kind;
  return end_of(statistic.kind == Kind::mean ? mean_range()
                : statistic.kind == Kind::sd ? sd_range()
                                             : envelope().quantile(statistic.level),
                statistic.bound);
}

double OutputStatistics::probability_below(double limit, study::Statistic::Bound bound) const {
  return end_of(envelope().probability(-HUGE_VAL, limit), bound);
}

std::vector<double> OutputStatistics::draws(std::size_t count) const {
  if (fit_) {
    const uq::Expansion expansion = central();
    return std::move(resampler_->draw({&expansion, 1}, count).front());
  }
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t run = i % sample_.size();
    while (std::isnan(sample_[run])) run = (run + 1) % sample_.size();
    values[i] = sample_[run];
  }
  return values;
}

}  // namespace ballast::analysis
