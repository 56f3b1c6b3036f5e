#include "ballast/analysis/front/references.h"

#include <fmt/format.h>

#include "ballast/analysis/front/appraisal.h"
#include "ballast/analysis/uq/propagation.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/strings.h"

namespace ballast::analysis {
namespace {

/// The surrogate strategy is for costly runs, and a full expansion of many inputs could take more
/// of them than the whole search.
study::Study with_affordable_uq(study::Study study) {
  using Method = study::UqSection::Method;
  if (study.uq && uses_surrogate(study) && study.uq->method == Method::pce && !study.uq->samples)
    study.uq->method = Method::sparse_pce;
  return study;
}

std::optional<FrontDesign> run_reference(const study::Study& study,
                                         const study::Reference& reference, const Front& front,
                                         Context& context) {
  const study::Variables& variables = study.variables;
  if (!study.uq) {
    const evaluate::Outcome outcome =
        context.model.run({{variables.point(reference.coordinates, variables.nominal_draw())}})[0];
    if (!outcome.ok()) return std::nullopt;
    FrontDesign design{reference.coordinates};
    for (const Measure& measure : front.measures)
      design.values.push_back(outcome.values[measure.output]);
    design.standard_errors.resize(design.values.size());
    return design;
  }
  const DesignStatistics statistics = Propagator(study, context).at({reference.coordinates})[0];
  if (statistics.outputs.empty()) return std::nullopt;
  Appraisal appraisal =
      appraise_propagated(study, front.measures, reference.coordinates, statistics);
  for (const Comparison& comparison : front.comparisons)
    outline_output(appraisal, comparison.output);
  return std::move(appraisal.design);
}

}  // namespace

std::size_t plan_references(const study::Study& study, Context& context) {
  const std::size_t count = study.optimize->references.size();
  if (count == 0 || !study.uq) return count;
  const study::Study own = with_affordable_uq(study);
  return count * Propagator(own, context).runs_per_design();
}

void add_references(const study::Study& study, Budget& budget, Front& front) {
  if (study.optimize->references.empty() || front.designs.empty() ||
      front.stop == Front::Stop::interrupted)
    return;
  const study::Study own = with_affordable_uq(study);
  Context& context = budget.context();
  for (const study::Reference& reference : study.optimize->references) {
    const auto leave_out = [&](const std::string& why) {
      context.warn(
          fmt::format("the reference \"{}\" is left out: {}", text::excerpt(reference.name), why));
    };
    if (!reference.overruled.empty()) {
      leave_out(fmt::format("--set fixes {} at another value", reference.overruled));
      continue;
    }
    try {
      context.stage("running the reference designs");
      if (auto design = run_reference(own, reference, front, context)) {
        front.references.push_back({reference.name, std::move(*design)});
      } else {
        leave_out("too many of its runs failed");
      }
    } catch (const evaluate::Stopped& stopped) {
      if (stop_of(stopped) == Front::Stop::interrupted) {
        front.stop = Front::Stop::interrupted;
        return;
      }
      leave_out("the search left too few runs for it; run again with a higher --max-runs");
    }
  }
}

}  // namespace ballast::analysis
