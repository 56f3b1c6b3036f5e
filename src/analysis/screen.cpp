#include "ballast/analysis/screen.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/uq/estimator.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/optimize/random.h"
#include "ballast/text/numbers/number.h"
#include "ballast/uq/chaos/sobol_indices.h"
#include "ballast/uq/fitting/sparse.h"

namespace ballast::analysis {
namespace {

std::vector<std::vector<double>> spread_designs(const study::Study& study) {
  const optimize::Space axes = design_space(study.variables);
  const auto region = nonempty_region(study);
  optimize::Random random(study.seed);
  const uq::Matrix unit =
      uq::sample_unit_cube(uq::Sampling::lhs, axes.size(), study.screen->designs, study.seed);
  std::vector<std::vector<double>> designs;
  for (std::size_t r = 0; r < unit.rows(); ++r) {
    std::vector<double> design;
    for (std::size_t k = 0; k < axes.size(); ++k) {
      const double width = axes[k].upper - axes[k].lower;
      design.push_back(axes[k].lower + (axes[k].discrete() ? std::floor((width + 1) * unit(r, k))
                                                           : width * unit(r, k)));
    }
    design = coordinates_at(study.variables, region ? region->or_random(design, random) : design);
    if (std::find(designs.begin(), designs.end(), design) == designs.end())
      designs.push_back(design);
  }
  return designs;
}

/// A <uq> for each order to try, with its number of runs.
std::vector<study::UqSection> orders_to_screen(const study::Study& study,
                                               const uq::RandomInputs& inputs) {
  using Method = study::UqSection::Method;
  study::UqSection section = study.uq.value_or(study::UqSection{.place = study.screen->place});
  if (section.method == Method::monte_carlo) section.method = Method::pce;
  section.has_noise = study.variables.seed.has_value();
  section.loo = study.screen->loo.value_or(section.loo);
  const bool sparse = section.method == Method::sparse_pce;
  const std::optional<std::size_t> given = sparse ? section.samples : std::nullopt;
  std::vector<study::UqSection> sections;
  for (int order = 1; order <= study.screen->max_order; ++order) {
    const double terms = uq::count_terms(inputs.germs(), {order, section.q.value_or(1)});
    if (order > 1 && terms > (sparse ? uq::kMaxSparseCandidates : uq::kMaxFullTerms)) break;
    section.order = order;
    section.samples = given;
    section.samples = plan_rounds(section, inputs).front();
    sections.push_back(section);
  }
  return sections;
}

std::vector<std::size_t> outputs_to_screen(const study::Study& study,
                                           const std::vector<evaluate::Output>& outputs) {
  std::vector<std::size_t> chosen;
  for (const std::string& name : study.screen->outputs) {
    chosen.push_back(find_output(outputs, name, study.screen->place));
  }
  return chosen.empty() ? outputs_of_interest(study, outputs) : chosen;
}

Screening::Trial trial_of(const study::UqSection& section, const std::vector<std::size_t>& outputs,
                          const std::vector<DesignStatistics>& found) {
  Screening::Trial trial{*section.order, *section.samples};
  for (const DesignStatistics& design : found) {
    std::vector<double>& errors = trial.errors.emplace_back();
    if (design.outputs.empty()) continue;
    for (const std::size_t o : outputs) errors.push_back(design.worst_error({o}));
    trial.worst_error = std::max(trial.worst_error, design.worst_error(outputs));
  }
  return trial;
}

/// Each input's total index; for a probability box, the larger of its share in the spread and its
/// share in the spread and the box's width together.
std::vector<double> importance(const OutputStatistics& output, const uq::RandomInputs& inputs) {
  std::vector<double> indices = output.sobol_total;
  uq::SobolIndices augmented = uq::sobol_indices(output.fit()->expansion, inputs);
  augmented.scale(1 - output.fit()->noise_share());
  for (std::size_t i = 0; i < indices.size(); ++i) {
    indices[i] = std::max(indices[i], augmented.total[i]);
  }
  return indices;
}

void rank_inputs(const std::vector<DesignStatistics>& found, const uq::RandomInputs& inputs,
                 double threshold, Screening& screening) {
  screening.inputs.assign(inputs.size(), {std::vector<double>(screening.outputs.size())});
  std::vector<std::vector<double>> all;
  for (const DesignStatistics& design : found) {
    for (std::size_t k = 0; !design.outputs.empty() && k < screening.outputs.size(); ++k) {
      all.push_back(importance(design.outputs[screening.outputs[k]], inputs));
      for (std::size_t i = 0; i < inputs.size(); ++i) {
        Screening::Input& input = screening.inputs[i];
        input.largest_index[k] = std::max(input.largest_index[k], all.back()[i]);
        input.largest = std::max(input.largest, all.back()[i]);
      }
    }
  }
  // The variance that a fit misses may belong to any input, so a poor fit fixes none. A correlated
  // input is never fixed either: its total index is small whenever its partners can replace it.
  const bool varies = std::any_of(screening.inputs.begin(), screening.inputs.end(),
                                  [&](const auto& input) { return input.largest >= threshold; });
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    screening.inputs[i].negligible = screening.met_target() && varies && !inputs.is_correlated(i) &&
                                     screening.inputs[i].largest < threshold;
  }
  screening.neglected = 0;
  for (const std::vector<double>& indices : all) {
    double sum = 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (screening.inputs[i].negligible) sum += indices[i];
    }
    screening.neglected = std::max(screening.neglected, sum);
  }
}

void require_some_design(const std::vector<DesignStatistics>& found,
                         const std::vector<DesignRuns>& runs, const Warn& warn) {
  const std::size_t lost = std::count_if(found.begin(), found.end(),
                                         [](const auto& design) { return design.outputs.empty(); });
  if (lost == found.size()) {
    throw evaluate::ModelError(
        "too many runs failed at every design that was screened. The first failure: " +
        runs.front().first_failure);
  }
  if (lost > 0) warn("too many runs failed at some designs, which the screening leaves out");
}

}  // namespace

Screening screen(const study::Study& study, Context& context) {
  const auto resampler = make_resampler(study);
  const uq::RandomInputs& inputs = resampler->inputs();
  const std::vector<study::UqSection> sections = orders_to_screen(study, inputs);
  Screening screening{.outputs = outputs_to_screen(study, context.model.outputs()),
                      .designs = spread_designs(study),
                      .target = sections.front().loo};
  std::vector<DesignRuns> runs(screening.designs.size());
  std::vector<DesignRuns*> all;
  for (std::size_t d = 0; d < runs.size(); ++d) {
    runs[d].design = screening.designs[d];
    all.push_back(&runs[d]);
  }
  Experiment experiment(study, inputs, context);
  try {
    for (const study::UqSection& section : sections) {
      context.stage(fmt::format("screening at order {}", *section.order));
      experiment.run(all, *section.samples);
      const std::vector<DesignStatistics> found =
          Estimator(section, resampler, screening.outputs, context.threads)
              .estimate(experiment.germs(), all);
      require_some_design(found, runs, context.warn);
      const auto& trial =
          screening.trials.emplace_back(trial_of(section, screening.outputs, found));
      if (!screening.best || trial.worst_error < screening.trials[*screening.best].worst_error) {
        screening.best = screening.trials.size() - 1;
        rank_inputs(found, inputs, study.screen->threshold, screening);
      }
      if (screening.met_target()) return screening;
    }
    context.warn(fmt::format(
        "no order up to {} meets loo=\"{:g}\" at every design (the worst error is {} at best), so "
        "no input is fixed; raise max-order or loo of <screen>, or narrow the design space",
        screening.trials.back().order, screening.target,
        text::format_rounded(screening.trials[*screening.best].worst_error, 2)));
  } catch (const evaluate::Stopped& stopped) {
    screening.status = status_of(stopped);
  }
  return screening;
}

std::size_t plan_screen(const study::Study& study, const std::vector<evaluate::Output>& outputs) {
  outputs_to_screen(study, outputs);
  const uq::RandomInputs inputs = study::random_inputs(study.variables);
  const auto sections = orders_to_screen(study, inputs);
  require_every_choice(study, inputs, *sections.front().samples);
  return spread_designs(study).size() * *sections.back().samples;
}

}  // namespace ballast::analysis
