#include "ballast/analysis/front/front.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/analysis/front/nested_front.h"
#include "ballast/analysis/front/references.h"
#include "ballast/analysis/front/surrogate_front.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::analysis {
namespace {

Status status_after(Front::Stop stop) {
  if (stop == Front::Stop::interrupted) return Status::interrupted;
  const bool spent = stop == Front::Stop::max_runs || stop == Front::Stop::max_time;
  return spent ? Status::budget : Status::done;
}

}  // namespace

bool uses_surrogate(const study::Study& study) {
  using Strategy = study::OptimizeSection::Strategy;
  const study::OptimizeSection& section = *study.optimize;
  const bool imprecise = study.uq && study::is_imprecise(study.variables);
  if (section.strategy == Strategy::surrogate && imprecise) {
    throw InputError(section.place,
                     "<optimize>: intervals and probability boxes need strategy=\"nested\"");
  }
  if (section.strategy != Strategy::automatic) return section.strategy == Strategy::surrogate;
  if (study.model_type == "builtin" || imprecise || section.has_nested_settings) return false;
  // Monte Carlo is chosen for outputs that jump, which a surrogate fits no better than a PCE.
  return study.uq && study.uq->method != study::UqSection::Method::monte_carlo;
}

Front find_front(const study::Study& study, Context& context) {
  const Problem problem = pose_problem(study, context.model.outputs());
  Budget budget(*study.optimize, context);
  plan_references(study, context);
  Front front = uses_surrogate(study) ? find_surrogate_front(study, problem, budget)
                                      : find_nested_front(study, problem, budget);
  add_references(study, budget, front);
  front.status = status_after(front.stop);
  if (front.least_infeasible) {
    for (const Requirement& each : problem.requirements) {
      const double value = front.least_infeasible->values[each.measure];
      if (front.status != Status::done || front.stop == Front::Stop::exhausted ||
          each.limits.min != each.limits.max || excess_over(each.limits, value) == 0)
        continue;
      refuse_equalities(study,
                        fmt::format("no design met it exactly (the nearest has {:.6g})", value),
                        [&](double limit) { return limit == each.limits.min; });
    }
    context.warn("no design that was tried is feasible; the summary shows the least infeasible");
  } else if (front.designs.empty() && front.status == Status::done) {
    throw evaluate::ModelError(fmt::format("the model failed at each of the {} that were tried",
                                           text::count_of(front.failed_designs, "design")));
  }
  return front;
}

std::size_t plan_front(const study::Study& study, const std::vector<evaluate::Output>& outputs) {
  const Problem problem = pose_problem(study, outputs);
  UnrunModel model(outputs);
  Context context{model};
  const std::size_t references = plan_references(study, context);
  if (uses_surrogate(study))
    return study.optimize->max_runs.value_or(kUsualSurrogateRuns + references);
  return std::min(plan_nested_front(study, problem, outputs) + references,
                  study.optimize->max_runs.value_or(SIZE_MAX));
}

}  // namespace ballast::analysis
