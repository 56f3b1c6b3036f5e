#include "ballast/analysis/uq/quantification.h"

#include <algorithm>
#include <cmath>

#include "ballast/uq/boxes/probability_box.h"

namespace ballast::analysis {
namespace {

constexpr std::size_t kCurvePoints = 201;
constexpr std::size_t kMostPredictions = 2000;

std::vector<CurvePoint> curve_of(const uq::Envelope& envelope, bool imprecise) {
  uq::Density grid;
  if (imprecise) {
    const double from = envelope.quantile(0.0005).lower;
    const double step = (envelope.quantile(0.9995).upper - from) / (kCurvePoints - 1);
    for (std::size_t i = 0; step > 0 && i < kCurvePoints; ++i) grid.x.push_back(from + i * step);
    grid.density.assign(grid.x.size(), NAN);
  } else {
    grid = uq::kernel_density(envelope.central(), kCurvePoints);
  }
  std::vector<CurvePoint> curve;
  for (std::size_t i = 0; i < grid.x.size(); ++i) {
    curve.push_back({grid.x[i], grid.density[i], envelope.probability(-HUGE_VAL, grid.x[i])});
  }
  return curve;
}

/// The moments of the first runs, for a number of runs that grows by a quarter each time.
std::vector<Progress> running_moments(std::span<const double> values) {
  std::vector<Progress> progress;
  for (std::size_t runs = 8;; runs += runs / 4) {
    runs = std::min(runs, values.size());
    const uq::Moments moments = uq::sample_moments(values.first(runs));
    progress.push_back({runs, moments.mean, moments.sd});
    if (runs == values.size()) return progress;
  }
}

void add_indices(const OutputStatistics& statistics, const uq::RandomInputs& inputs,
                 OutputAnalysis& analysis) {
  const uq::Expansion& expansion = statistics.fit()->expansion;
  if (!inputs.is_imprecise()) {
    for (const double index : statistics.sobol_first)
      analysis.sobol_first.push_back({index, index});
    for (const double index : statistics.sobol_total)
      analysis.sobol_total.push_back({index, index});
    for (const uq::SobolIndex& index : statistics.groups) {
      analysis.group_first.push_back({index.first, index.first});
      analysis.group_total.push_back({index.total, index.total});
    }
    analysis.interactions = uq::interactions(expansion, inputs);
    for (uq::Interaction& pair : analysis.interactions)
      pair.index *= 1 - statistics.fit()->noise_share();
    return;
  }
  const uq::ProbabilityBox box(expansion, inputs);
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    analysis.sobol_first.push_back(box.sobol_first(i));
    analysis.sobol_total.push_back(box.sobol_total(i));
  }
  for (std::size_t g = 0; g < inputs.groups().size(); ++g) {
    analysis.group_first.push_back(box.group_first(g));
    analysis.group_total.push_back(box.group_total(g));
  }
  analysis.epistemic = box.epistemic_indices();
  analysis.epistemic_of_sd = box.epistemic_indices_of_sd();
}

}  // namespace

std::size_t draws_for(const uq::RandomInputs& inputs, Detail detail) {
  if (detail == Detail::brief || inputs.is_imprecise()) return kUsualDraws;
  return inputs.size() <= 40 ? 131072 : 32768;
}

std::optional<FitQuality> quality_of(const OutputStatistics& statistics, double target) {
  const std::optional<uq::Fit>& fit = statistics.fit();
  if (!fit) return std::nullopt;
  return FitQuality{
      fit->truncation, fit->expansion.basis.size(), fit->loo,
      fit->error(),    fit->error() > target,       fit->noise_variance > 0 && fit->error() == 0};
}

OutputAnalysis analyse_output(const study::Study& study, const uq::RandomInputs& inputs,
                              const uq::Matrix& germs, const DesignRuns& runs,
                              const OutputStatistics& statistics, const evaluate::Output& output,
                              std::size_t position, Detail detail) {
  const study::UqSection& section = *study.uq;
  const std::vector<double> values = successful(runs.values[position]);
  OutputAnalysis analysis{.output = position,
                          .mean = statistics.mean_range(),
                          .sd = statistics.sd_range(),
                          .of_runs = uq::sample_moments(values),
                          .fit = quality_of(statistics, section.loo)};
  analysis.noise_share = noise_share_of(study, statistics);
  analysis.constant = analysis.of_runs.sd == 0;

  const uq::Envelope envelope = statistics.envelope(draws_for(inputs, detail));
  for (const double level : section.quantiles) {
    analysis.quantiles.push_back(envelope.quantile(level));
  }
  for (const study::UqSection::Probability& asked : section.probabilities) {
    std::optional<uq::Range>& answer = analysis.probabilities.emplace_back();
    std::optional<uq::Proportion>& error = analysis.probability_errors.emplace_back();
    if (asked.output != output.name) continue;
    error = statistics.distribution().estimate(asked.limits, envelope.central());
    answer = inputs.is_imprecise() ? statistics.probability(asked.limits, draws_for(inputs, detail))
                                   : uq::Range{error->value, error->value};
  }
  const std::optional<uq::Fit>& fit = statistics.fit();
  analysis.is_counted = fit && !analysis.constant && statistics.distribution().rests_on_runs();
  analysis.misses_atoms = statistics.distribution().misses_atoms();
  if (fit) add_indices(statistics, inputs, analysis);
  if (detail == Detail::brief || analysis.constant) return analysis;

  analysis.curve = curve_of(envelope, inputs.is_imprecise());
  if (!fit) {
    analysis.confidence = uq::bootstrap_sample(values, study.seed);
    analysis.progress = running_moments(values);
    return analysis;
  }
  if (!inputs.is_imprecise()) {
    analysis.confidence =
        uq::bootstrap_fit(*fit, inputs, successful_points(germs, runs), study.seed);
  }
  for (std::size_t r = 0; r < std::min(values.size(), kMostPredictions); ++r) {
    analysis.simulated.push_back(values[r]);
    analysis.predicted.push_back(values[r] - fit->unit * fit->held_out_residuals[r]);
  }
  return analysis;
}

}  // namespace ballast::analysis
