#include "ballast/analysis/uq/formulas/formula_fit.h"

#include <algorithm>
#include <cmath>

#include "ballast/threads/parallel_for.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {
namespace {

/// As many points as <uq> would run at most. Chosen, not derived.
constexpr std::size_t kFreePoints = 1024;

std::vector<double> values_at(const uq::Fit& fit, const uq::RandomInputs& inputs,
                              const uq::Matrix& germs) {
  const uq::Expansion expansion = fit.in_output_unit();
  return expansion.evaluate({inputs.germs(), germs, expansion.basis.max_degree()});
}

bool are_finite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

/// One value of the runs that succeeded.
std::vector<double> values_of_successes(const DesignRuns& design, std::size_t value) {
  std::vector<double> values;
  for (std::size_t r = 0; r < design.runs; ++r) {
    if (!std::isnan(design.values.front()[r])) values.push_back(design.values[value][r]);
  }
  return values;
}

/// An output at each row of `draws`, from the values of its sources there.
std::vector<double> work_out(const Formulas& formulas, std::size_t output,
                             std::span<const double> design, const uq::Matrix& draws,
                             const std::vector<std::vector<double>>& sources) {
  Formulas::Evaluator formula(formulas, output);
  std::vector<double> arguments(sources.size());
  std::vector<double> values;
  for (std::size_t r = 0; r < draws.rows(); ++r) {
    for (std::size_t k = 0; k < sources.size(); ++k) arguments[k] = sources[k][r];
    formula.move_to(design, draws.row(r));
    values.push_back(formula(arguments));
  }
  return values;
}

double mean_square_gap(std::span<const double> a, std::span<const double> b, double unit) {
  double sum = 0;
  for (std::size_t r = 0; r < a.size(); ++r) sum += std::pow((a[r] - b[r]) / unit, 2);
  return sum / static_cast<double>(a.size());
}

}  // namespace

std::optional<study::Study> simulated_part(const study::Study& study,
                                           const evaluate::Model& model) {
  const study::Variables& variables = study.variables;
  const std::vector<bool> simulated =
      Formulas(variables, model.structure(), model.outputs().size()).simulated_inputs();
  const auto count = static_cast<std::size_t>(std::ranges::count(simulated, true));
  if (variables.seed || count == 0 || count == simulated.size()) return std::nullopt;
  study::Study part = study;
  // With the study's own seed, its sample could be mistaken for one over all the inputs.
  part.seed = uq::random_bits(study.seed, 1);
  part.variables.uncertain.clear();
  part.variables.correlations.clear();
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < simulated.size(); ++i) {
    positions.push_back(part.variables.uncertain.size());
    if (simulated[i]) part.variables.uncertain.push_back(variables.uncertain[i]);
  }
  for (const study::Correlation& pair : variables.correlations) {
    if (simulated[pair.a])
      part.variables.correlations.push_back(
          {positions[pair.a], positions[pair.b], pair.value, pair.place});
  }
  return part;
}

FormulaFit::FormulaFit(const study::Study& study, const evaluate::Model& model,
                       std::shared_ptr<const uq::Resampler> resampler,
                       std::vector<std::size_t> fitted, int threads)
    : study_(study),
      formulas_(study.variables, model.structure(), model.outputs().size()),
      outputs_(model.outputs().size()),
      resampler_(std::move(resampler)),
      fitted_(std::move(fitted)),
      threads_(threads),
      simulated_(germs_of_inputs(resampler_->inputs(), formulas_.simulated_inputs())),
      free_sample_(resampler_->inputs().sample(
          uq::sample_unit_cube(uq::Sampling::sobol, resampler_->inputs().germs().size(),
                               kFreePoints, uq::random_bits(study.seed, 2)))),
      free_regression_(resampler_->inputs().germs(), free_sample_.germs, {true, std::nullopt}) {}

FormulaFit::Fits FormulaFit::fit_sources(const uq::Matrix& germs, const DesignRuns& design) const {
  std::vector<uq::Germ> own_germs;
  own_germs.reserve(simulated_.size());
  for (const std::size_t g : simulated_) own_germs.push_back(resampler_->inputs().germs()[g]);
  uq::Matrix points(germs.rows(), simulated_.size());
  for (std::size_t r = 0; r < germs.rows(); ++r) {
    for (std::size_t k = 0; k < simulated_.size(); ++k) points(r, k) = germs(r, simulated_[k]);
  }
  const study::UqSection& section = study_.uq.value();
  const uq::Regression regression(
      own_germs, points,
      {section.method == study::UqSection::Method::sparse_pce, section.order, section.q});

  Fits fits;
  std::vector<std::size_t> sources;
  for (const std::size_t output : fitted_) {
    for (const std::size_t source : formulas_.sources_of(output)) {
      if (are_finite(values_of_successes(design, source)) && fits.try_emplace(source).second)
        sources.push_back(source);
    }
  }
  parallel_for(sources.size(), threads_, [&](std::size_t k) {
    uq::Fit& fit = fits.at(sources[k]) = regression.fit(values_of_successes(design, sources[k]));
    const uq::Basis own = std::exchange(fit.expansion.basis, {});
    for (std::size_t t = 1; t < own.size(); ++t) {
      std::vector<uq::Factor> term(own[t].begin(), own[t].end());
      for (uq::Factor& factor : term)
        factor.germ = static_cast<std::uint16_t>(simulated_[factor.germ]);
      fit.expansion.basis.add(term);
    }
  });
  return fits;
}

std::optional<uq::Fit> FormulaFit::fit_formula(std::size_t output, const DesignRuns& design,
                                               const Fits& sources) const {
  std::vector<std::vector<double>> predicted;
  for (const std::size_t source : formulas_.sources_of(output)) {
    if (!sources.contains(source)) return std::nullopt;
    predicted.push_back(values_at(sources.at(source), resampler_->inputs(), free_sample_.germs));
  }
  const std::vector<double> values =
      work_out(formulas_, output, design.design, free_sample_.values, predicted);
  return are_finite(values) ? std::optional(free_regression_.fit(values)) : std::nullopt;
}

double FormulaFit::add_errors(std::size_t output, const uq::Sample& sample,
                              const DesignRuns& design, const Fits& sources, uq::Fit& fit) const {
  const auto formula = [&](const std::vector<std::vector<double>>& arguments) {
    return work_out(formulas_, output, design.design, sample.values, arguments);
  };
  const std::vector<std::size_t>& own = formulas_.sources_of(output);
  std::vector<std::vector<double>> made;
  std::vector<std::vector<double>> fitted;
  std::vector<std::vector<double>> held_out;
  for (const std::size_t source : own) {
    const uq::Fit& its = sources.at(source);
    fitted.push_back(values_at(its, resampler_->inputs(), sample.germs));
    std::vector<double>& guesses =
        held_out.emplace_back(made.emplace_back(values_of_successes(design, source)));
    for (std::size_t r = 0; r < guesses.size(); ++r)
      guesses[r] -= its.unit * its.held_out_residuals[r];
  }
  const std::vector<double> truth = formula(made);
  const std::vector<double> from_fits = formula(fitted);
  const std::vector<double> from_held_out = formula(held_out);
  const std::vector<double> expanded = values_at(fit, resampler_->inputs(), sample.germs);
  fit.is_of_formula = true;
  fit.held_out_residuals.clear();
  for (std::size_t r = 0; r < truth.size(); ++r) {
    fit.held_out_residuals.push_back((truth[r] - from_held_out[r] + from_fits[r] - expanded[r]) /
                                     fit.unit);
  }
  if (!are_finite(fit.held_out_residuals)) return HUGE_VAL;
  const double variance = fit.expansion.variance();
  if (variance == 0) return mean_square_gap(truth, expanded, fit.unit) > 0 ? HUGE_VAL : 0;

  const double loo = mean_square_gap(truth, from_held_out, fit.unit) / variance;
  double of_coefficients = 0;
  for (std::size_t k = 0; k < own.size(); ++k) {
    const uq::Fit& its = sources.at(own[k]);
    if (its.loo == 0) continue;
    std::swap(made[k], held_out[k]);
    of_coefficients += mean_square_gap(truth, formula(made), fit.unit) / variance *
                       its.coefficient_error / its.loo;
    std::swap(made[k], held_out[k]);
  }
  if (!std::isfinite(of_coefficients)) return HUGE_VAL;
  fit.loo += loo;
  fit.coefficient_error += of_coefficients;
  if (study_.uq.value().method == study::UqSection::Method::sparse_pce)
    fit.unexplained_variance += mean_square_gap(truth, from_fits, fit.unit);
  return std::max(loo, of_coefficients);
}

DesignStatistics FormulaFit::estimate(const uq::Sample& sample, const DesignRuns& design) try {
  const uq::Sample made{successful_points(sample.germs, design),
                        successful_points(sample.values, design)};
  const Fits sources = fit_sources(made.germs, design);
  std::vector<std::optional<uq::Fit>> fits(outputs_);
  std::vector<double> errors(outputs_);
  parallel_for(fitted_.size(), threads_, [&](std::size_t k) {
    const std::size_t output = fitted_[k];
    std::optional<uq::Fit>& fit = fits[output];
    if (!formulas_.is_formula(output)) {
      errors[output] = fit.emplace(sources.at(output)).error();
      return;
    }
    std::vector<double> values = values_of_successes(design, output);
    uq::merge_round_off(values);
    // Values that an output sits on are followed through a fit to its own runs.
    if (!uq::find_atoms(values).any()) fit = fit_formula(output, design, sources);
    if (fit) errors[output] = add_errors(output, made, design, sources, *fit);
    if (fit && std::isfinite(errors[output])) return;
    fit = uq::Regression(resampler_->inputs().germs(), made.germs, {true, std::nullopt})
              .fit(values_of_successes(design, output));
    errors[output] = fit->error();
  });
  error_from_runs_ = std::ranges::max(errors);
  error_of_sources_ = 0;
  for (const auto& [source, fit] : sources)
    error_of_sources_ = std::max(error_of_sources_, fit.error());

  DesignStatistics statistics{.runs = design.runs, .failed_runs = design.failed};
  const auto germs = std::make_shared<const uq::Matrix>(sample.germs);
  const bool is_sparse = study_.uq.value().method == study::UqSection::Method::sparse_pce;
  for (std::size_t o = 0; o < outputs_; ++o) {
    std::optional<uq::Fit>& fit = fits[o];
    const FittedRuns runs{design.values[o], germs, is_sparse || formulas_.is_formula(o)};
    statistics.outputs.push_back(fit ? OutputStatistics(std::move(*fit), resampler_, runs)
                                     : OutputStatistics(design.values[o]));
  }
  return statistics;
} catch (const uq::Underdetermined&) {
  return {.runs = design.runs, .failed_runs = design.failed};
}

}  // namespace ballast::analysis
