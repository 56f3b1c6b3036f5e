#include "ballast/analysis/sweep.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/uq/quantify.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/text/strings.h"

namespace ballast::analysis {
namespace {

/// Without a method each step is one run, and they all go to the model together.
Result sweep_single_runs(const study::Study& study, Context& context) {
  const std::size_t steps = study.sweep->values.size();
  evaluate::Batch batch;
  std::vector<std::optional<std::string>> skipped;
  while (skipped.size() < steps && batch.points.size() < context.runs_left()) {
    const study::Study one = study_at_step(study, skipped.size());
    if (!skipped.emplace_back(why_step_is_skipped(one)))
      batch.points.push_back(one.variables.nominal_point());
  }
  Result result{skipped.size() < steps ? Status::budget : Status::done, context.model.outputs()};
  try {
    std::vector<evaluate::Outcome> outcomes = context.model.run(batch);
    auto next = outcomes.begin();
    for (const std::optional<std::string>& reason : skipped) {
      evaluate::Outcome outcome =
          reason ? evaluate::Outcome{.failure = *reason} : std::move(*next++);
      result.sweep.push_back({.status = outcome.ok() ? Status::done : Status::failed,
                              .values = std::move(outcome.values),
                              .failure = std::move(outcome.failure)});
    }
  } catch (const evaluate::Stopped& stopped) {
    result.status = status_of(stopped);
  }
  return result;
}

Result run_step(const study::Study& study, Context& context) {
  if (auto reason = why_step_is_skipped(study))
    return {.status = Status::failed, .failure = std::move(*reason)};
  try {
    if (study.optimize) return run_study(study, context);
    Quantification found = quantify(study, context, Detail::brief);
    const Status status = found.status;
    return {.status = status, .quantification = std::move(found)};
  } catch (const evaluate::ModelError& error) {
    return {.status = Status::failed, .failure = error.what()};
  }
}

Result sweep_studies(const study::Study& study, Context& context) {
  const study::SweepSection& section = *study.sweep;
  Result result{.outputs = context.model.outputs()};
  for (std::size_t step = 0; step < section.values.size(); ++step) {
    const std::string where = fmt::format("step {} of {}", step + 1, section.values.size());
    Context inner = context;
    inner.stage = [&](const std::string& stage) {
      context.stage(fmt::format("{}, {}", where, stage));
    };
    inner.warn = [&](const std::string& warning) {
      context.warn(fmt::format("at {} = {}: {}", section.variable, section.values[step], warning));
    };
    context.stage(where);
    Result found = run_step(study_at_step(study, step), inner);
    // A step that was cut short is not comparable with the others. A step that reached a limit of
    // its own <optimize> has ended normally.
    const bool own_limit = study.optimize && context.runs_left() > SIZE_MAX / 2;
    if (found.status == Status::interrupted || (found.status == Status::budget && !own_limit)) {
      result.status = found.status;
      break;
    }
    result.sweep.push_back(std::move(found));
  }
  return result;
}

/// Warns once for all the steps for which `applies` is true.
void warn_of_steps(const study::SweepSection& section, const Result& result, const Warn& warn,
                   const std::function<bool(const Result&)>& applies, const std::string& message) {
  std::vector<std::string> values;
  for (std::size_t step = 0; step < result.sweep.size(); ++step) {
    if (applies(result.sweep[step])) values.push_back(section.values[step]);
  }
  if (values.empty()) return;
  warn(fmt::format("at {} = {}: {}", section.variable, text::excerpt(text::join(values)), message));
}

bool step_failed(const Result& step) { return step.status == Status::failed; }

bool step_lost_runs(const Result& step) {
  return step.quantification && step.quantification->failed_runs > 0;
}

bool step_fits_poorly(const Result& step) {
  const auto poor = [](const OutputAnalysis& output) { return output.fit && output.fit->poor; };
  return step.quantification && std::any_of(step.quantification->outputs.begin(),
                                            step.quantification->outputs.end(), poor);
}

}  // namespace

study::Study study_at_step(const study::Study& study, std::size_t step) {
  const study::SweepSection& section = *study.sweep;
  study::Study one = study;
  one.sweep.reset();
  one.variables.fix(section.variable, section.values[step], section.place);
  if (one.uq) one.uq->has_noise = one.variables.seed.has_value();
  const bool is_certain = one.uq && one.variables.uncertain.empty() && !one.variables.seed;
  if (one.uq && one.variables.uncertain.empty()) one.uq = study::counting_runs(*one.uq);
  const auto axis = text::position_of(text::names_of(study.variables.design), section.variable);
  if (one.optimize && axis) {
    for (std::vector<double>& design : one.optimize->initial) design.erase(design.begin() + *axis);
  }
  const char* lacking = one.optimize && one.variables.design.empty() ? "to optimise"
                        : is_certain                                 ? "uncertain"
                                                                     : nullptr;
  if (lacking != nullptr) {
    throw InputError(
        section.place,
        fmt::format("<sweep>: with {} fixed at each step, nothing is left {}; remove {}",
                    section.variable, lacking, is_certain ? "<uq>" : "<optimize>"));
  }
  return one;
}

std::optional<std::string> why_step_is_skipped(const study::Study& step) {
  if (!step.optimize) return step.variables.find_breach(step.variables.nominal_design());
  const auto region = allowed_region(step);
  if (region && region->is_empty()) return "no design was found that meets every <require>";
  return std::nullopt;
}

Result sweep(const study::Study& study, Context& context) {
  Result result = study.uq || study.optimize ? sweep_studies(study, context)
                                             : sweep_single_runs(study, context);
  const auto failed = std::find_if(result.sweep.begin(), result.sweep.end(), step_failed);
  if (failed != result.sweep.end()) {
    if (std::all_of(result.sweep.begin(), result.sweep.end(), step_failed)) {
      throw evaluate::ModelError(failed->failure);
    }
    warn_of_steps(*study.sweep, result, context.warn, step_failed,
                  "the sweep has no result; " + failed->failure);
  }
  if (study.uq) {
    warn_of_steps(*study.sweep, result, context.warn, step_lost_runs,
                  "some runs failed, and the statistics come from the others");
    warn_of_steps(*study.sweep, result, context.warn, step_fits_poorly,
                  "the fit is poor; " + advice_on_poor_fit(study));
  }
  return result;
}

}  // namespace ballast::analysis
