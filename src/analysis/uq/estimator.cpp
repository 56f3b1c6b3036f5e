#include "ballast/analysis/uq/estimator.h"

#include <algorithm>
#include <cmath>

#include "ballast/evaluate/stop.h"
#include "ballast/threads/parallel_for.h"
#include "ballast/uq/fitting/noise.h"

namespace ballast::analysis {

double DesignStatistics::worst_error(const std::vector<std::size_t>& among) const {
  double worst = 0;
  for (const std::size_t o : among) {
    if (o < outputs.size() && outputs[o].fit()) worst = std::max(worst, outputs[o].fit()->error());
  }
  return worst;
}

std::shared_ptr<const uq::Resampler> make_resampler(const study::Study& study) {
  uq::RandomInputs inputs = study::random_inputs(study.variables);
  if (study.uq && study.uq->outer_samples) {
    inputs.set_outer_samples(uq::sample_unit_cube(uq::Sampling::sobol, inputs.germs().size(),
                                                  *study.uq->outer_samples, study.seed + 1));
  }
  return std::make_shared<const uq::Resampler>(std::move(inputs), ~study.seed);
}

std::optional<double> noise_share_of(const study::Study& study, const OutputStatistics& output) {
  if (!study.variables.seed) return std::nullopt;
  if (output.fit()) return output.fit()->noise_share();
  return study.variables.uncertain.empty() ? std::optional(output.sd > 0 ? 1.0 : 0.0)
                                           : std::nullopt;
}

uq::Matrix successful_points(const uq::Matrix& germs, const DesignRuns& design) {
  uq::Matrix points(0, germs.columns());
  for (std::size_t r = 0; r < design.runs; ++r) {
    if (!std::isnan(design.values.front()[r])) points.append(germs.row(r));
  }
  return points;
}

Estimator::Estimator(study::UqSection section, std::shared_ptr<const uq::Resampler> resampler,
                     std::vector<std::size_t> fitted, int threads)
    : section_(std::move(section)),
      resampler_(std::move(resampler)),
      fitted_(std::move(fitted)),
      threads_(threads) {
  if (section_.method == study::UqSection::Method::monte_carlo) fitted_.clear();
}

bool Estimator::too_many_failed(const DesignRuns& design) const {
  return design.failed > section_.max_failed * design.runs || design.runs < design.failed + 2;
}

std::shared_ptr<const uq::Regression> Estimator::regression_for(const uq::Matrix& germs,
                                                                const DesignRuns& design) const {
  const bool sparse = section_.method == study::UqSection::Method::sparse_pce;
  try {
    return std::make_shared<const uq::Regression>(
        resampler_->inputs().germs(), successful_points(germs, design),
        uq::RegressionOptions{sparse, section_.order, section_.q});
  } catch (const uq::Underdetermined&) {
    return nullptr;
  }
}

std::vector<DesignStatistics> Estimator::estimate(const uq::Matrix& germs,
                                                  const std::vector<DesignRuns*>& designs) {
  for (const DesignRuns* design : designs) {
    if (fitted_.empty() || design->failed > 0 || shared_.contains(design->runs)) continue;
    shared_[design->runs] = regression_for(germs, *design);
  }
  if (!fitted_.empty() && (!germs_ || germs_->rows() < germs.rows()))
    germs_ = std::make_shared<const uq::Matrix>(germs);
  const bool sparse = section_.method == study::UqSection::Method::sparse_pce;
  std::vector<DesignStatistics> statistics(designs.size());
  parallel_for(designs.size(), threads_, [&](std::size_t d) {
    const DesignRuns& design = *designs[d];
    statistics[d] = {.runs = design.runs, .failed_runs = design.failed};
    if (too_many_failed(design)) return;
    std::shared_ptr<const uq::Regression> regression;
    if (!fitted_.empty()) {
      regression = design.failed > 0 ? regression_for(germs, design) : shared_.at(design.runs);
      if (!regression) return;
    }
    std::vector<std::optional<uq::Fit>> fits(design.values.size());
    parallel_for(fitted_.size(), designs.size() == 1 ? threads_ : 1, [&](std::size_t k) {
      if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
      const std::vector<double> values = successful(design.values[fitted_[k]]);
      fits[fitted_[k]] = section_.has_noise
                             ? uq::fit_with_noise(*regression, sparse, resampler_->inputs().germs(),
                                                  successful_points(germs, design), values)
                             : regression->fit(values);
    });
    for (std::size_t o = 0; o < fits.size(); ++o) {
      statistics[d].outputs.push_back(fits[o] ? OutputStatistics(std::move(*fits[o]), resampler_,
                                                                 {design.values[o], germs_, sparse})
                                              : OutputStatistics(design.values[o]));
    }
  });
  return statistics;
}

}  // namespace ballast::analysis
