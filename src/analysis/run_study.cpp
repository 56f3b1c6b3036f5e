#include "ballast/analysis/run_study.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/analysis/sweep.h"
#include "ballast/analysis/uq/levels.h"
#include "ballast/analysis/uq/quantify.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/text/numbers/number.h"

namespace ballast::analysis {
namespace {

void warn_of_poor_front(const study::Study& study, const Front& front, const Warn& warn) {
  if (!study.uq || front.verdict) return;
  for (const std::size_t o : outputs_of_interest(study, front.outputs)) {
    std::size_t poor = 0;
    double worst = 0;
    for (const FrontDesign& design : front.designs) {
      poor += design.outputs[o].loo > study.uq->loo;
      worst = std::max(worst, design.outputs[o].loo);
    }
    if (poor == 0) continue;
    warn(
        fmt::format("the fit of {} is poor at {} of the front's {} designs: its error is up to {} "
                    "of the variance, and the target loo=\"{:g}\" is not met; {}",
                    front.outputs[o].name, poor, front.designs.size(),
                    text::format_rounded(worst, 2), study.uq->loo, advice_on_poor_fit(study)));
  }
}

/// Under uncertainty, a front without any spread suggests that the inputs do not reach the model.
void warn_of_idle_uncertainty(const study::Study& study, const Front& front, const Warn& warn) {
  if (!study.uq || front.designs.empty() || study::is_imprecise(study.variables)) return;
  for (std::size_t m = 0; m < front.measures.size(); ++m) {
    const auto varies = [m](const FrontDesign& design) { return design.values[m] != 0; };
    if (front.measures[m].statistic.kind == study::Statistic::Kind::sd &&
        std::ranges::any_of(front.designs, varies))
      return;
  }
  warn(
      "no uncertain input changes any output at the front's designs; check that the inputs reach "
      "the model");
}

void warn_of_unchosen_design(const study::Variables& variables, const Warn& warn) {
  for (const study::Design& axis : variables.design) {
    if (axis.has_value) continue;
    warn(located(
        variables.all[axis.variable].place,
        fmt::format(
            "<design name=\"{}\"> has no value, so it is taken as {}; give it one, or use --set",
            axis.name, axis.text(axis.nominal))));
  }
}

void run_once(const study::Variables& variables, Context& context, Result& result) {
  try {
    evaluate::Outcome outcome = context.model.run({{variables.nominal_point()}}).front();
    if (!outcome.ok()) throw evaluate::ModelError(outcome.failure);
    result.values = std::move(outcome.values);
  } catch (const evaluate::Stopped& stopped) {
    result.status = status_of(stopped);
  }
}

}  // namespace

std::size_t plan_study(const study::Study& study, const std::vector<evaluate::Output>& outputs) {
  if ((study.uq || study.screen) && study.variables.uncertain.empty()) {
    throw InputError(
        study.uq ? study.uq->place : study.screen->place,
        "nothing is uncertain any more; leave a variable out of --set, or use `ballast eval`");
  }
  const double steps = study.sweep ? study.sweep->values.size() : 1;
  if (study.screen && study.sweep) {
    throw InputError(study.sweep->place, "<sweep> cannot repeat a <screen>; remove one of them");
  }
  if (study.sweep) {
    return static_cast<std::size_t>(
        std::min(steps * plan_study(study_at_step(study, 0), outputs), 1e18));
  }
  outputs_of_interest(study, outputs);
  if (study.screen) return plan_screen(study, outputs);
  if (!study.uq) return study.optimize ? plan_front(study, outputs) : 1;
  const bool counts_runs = study.uq->method == study::UqSection::Method::monte_carlo &&
                           !(study.optimize && uses_surrogate(study));
  const uq::RandomInputs inputs = study::random_inputs(study.variables);
  require_levels_in_reach(study, counts_runs      ? plan_rounds(*study.uq, inputs).back()
                                 : study.optimize ? kUsualDraws
                                                  : draws_for(inputs, Detail::full));
  return study.optimize ? plan_front(study, outputs) : plan_rounds(*study.uq, inputs).back();
}

Result run_study(const study::Study& study, Context& context) {
  if (!study.optimize && !study.screen) {
    warn_of_unchosen_design(study.sweep ? study_at_step(study, 0).variables : study.variables,
                            context.warn);
  }
  if (study.sweep) return sweep(study, context);
  Result result{.outputs = context.model.outputs()};
  if (study.screen) {
    result.status = result.screening.emplace(screen(study, context)).status;
  } else if (study.optimize) {
    result.status = result.front.emplace(find_front(study, context)).status;
    warn_of_poor_front(study, *result.front, context.warn);
    warn_of_idle_uncertainty(study, *result.front, context.warn);
  } else if (study.uq) {
    result.status = result.quantification.emplace(quantify(study, context)).status;
  } else {
    run_once(study.variables, context, result);
  }
  return result;
}

}  // namespace ballast::analysis
