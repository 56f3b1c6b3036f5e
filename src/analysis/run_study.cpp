#include "ballast/analysis/run_study.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/analysis/front/problem.h"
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
    warn(fmt::format(
        "the fit of {} is poor at {} of the {}{} designs: its error is up to {} "
        "of the variance, and the target loo=\"{:g}\" is not met; {}",
        front.outputs[o].name, poor, study.compare ? "" : "front's ", front.designs.size(),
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

/// mean+2sd rewards spread where it is maximised, which is seldom meant.
void warn_of_rewarded_spread(const std::vector<study::Objective>& objectives, const Warn& warn) {
  for (const study::Objective& each : objectives) {
    if (each.statistic.sds == 0 || (each.statistic.sds > 0) != each.maximize) continue;
    study::Statistic cautious = each.statistic;
    cautious.sds = -cautious.sds;
    warn(located(
        each.place,
        fmt::format(
            "stat=\"{}\" favours designs with more spread here; the cautious choice is stat=\"{}\"",
            each.statistic.name(), cautious.name())));
  }
}

std::size_t plan_sweep(const study::Study& study, const std::vector<evaluate::Output>& outputs) {
  const std::size_t steps = study.sweep->values.size();
  std::size_t step = 0;
  while (step + 1 < steps && why_step_is_skipped(study_at_step(study, step))) ++step;
  const auto each = static_cast<double>(plan_study(study_at_step(study, step), outputs));
  return static_cast<std::size_t>(std::min(static_cast<double>(steps) * each, 1e18));
}

std::size_t plan_under_uncertainty(const study::Study& study,
                                   const std::vector<evaluate::Output>& outputs) {
  const uq::RandomInputs inputs = study::random_inputs(study.variables);
  const bool has_many_designs = study.optimize || study.compare;
  const std::size_t draws = has_many_designs ? kUsualDraws : draws_for(inputs, Detail::full);
  if (study.optimize && uses_surrogate(study)) {
    require_levels_in_reach(study, draws);
    return plan_front(study, outputs);
  }
  const std::vector<std::size_t> rounds = plan_rounds(*study.uq, inputs);
  // A random simulator's noise is drawn from its runs, which therefore limit the tails too.
  const bool counts_runs = study.uq->method == study::UqSection::Method::monte_carlo;
  require_levels_in_reach(study, counts_runs           ? rounds.back()
                                 : study.uq->has_noise ? rounds.front()
                                                       : draws);
  require_every_choice(study, inputs, rounds.front());
  if (study.optimize) return plan_front(study, outputs);
  if (!study.compare) return rounds.back();
  pose_comparison(study, outputs);
  return rounds.back() * study.compare->designs.size();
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
  if ((study.screen || (study.uq && !study.variables.seed)) && study.variables.uncertain.empty()) {
    throw InputError(
        study.uq ? study.uq->place : study.screen->place,
        "nothing is uncertain any more; leave a variable out of --set, or use `ballast eval`");
  }
  if (study.screen && study.sweep) {
    throw InputError(study.sweep->place, "<sweep> cannot repeat a <screen>; remove one of them");
  }
  if (study.sweep) return plan_sweep(study, outputs);
  outputs_of_interest(study, outputs);
  if (study.screen) return plan_screen(study, outputs);
  if (!study.optimize && !study.compare) study::require_nominal_design(study.variables);
  if (!study.uq) return study.optimize ? plan_front(study, outputs) : 1;
  return plan_under_uncertainty(study, outputs);
}

Result run_study(const study::Study& study, Context& context) {
  if (study.optimize) warn_of_rewarded_spread(study.optimize->objectives, context.warn);
  if (study.optimize && !study.uq && !study.screen && study.variables.seed) {
    context.warn(
        "the simulator is random, and without <uq> every design is run once, with the same "
        "seed; add <uq/> to optimise over its noise");
  }
  if (study.compare) warn_of_rewarded_spread(study.compare->objectives, context.warn);
  if (!study.optimize && !study.screen && !study.compare) {
    if (!study.sweep) study::require_nominal_design(study.variables);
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
  } else if (study.compare) {
    result.status = result.comparison.emplace(compare_designs(study, context)).table.status;
    warn_of_poor_front(study, result.comparison->table, context.warn);
  } else if (study.uq) {
    result.status = result.quantification.emplace(quantify(study, context)).status;
  } else {
    run_once(study.variables, context, result);
  }
  return result;
}

}  // namespace ballast::analysis
