#include "ballast/analysis/uq/propagation.h"

#include <fmt/format.h>

#include <numeric>

#include "ballast/analysis/uq/uq_plan.h"

namespace ballast::analysis {
namespace {

std::vector<std::size_t> outputs_to_fit(const study::Study& study,
                                        const std::vector<evaluate::Output>& outputs) {
  if (!study.uq->outputs.empty() && !study::is_imprecise(study.variables)) {
    return outputs_of_interest(study, outputs);
  }
  std::vector<std::size_t> all(outputs.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

Propagator::Propagator(const study::Study& study, Context& context)
    : section_(*study.uq),
      context_(context),
      resampler_(make_resampler(study)),
      rounds_(plan_rounds(section_, resampler_->inputs())),
      of_interest_(outputs_of_interest(study, context.model.outputs())),
      experiment_(study, resampler_->inputs(), context),
      estimator_(section_, resampler_, outputs_to_fit(study, context.model.outputs()),
                 context.threads),
      compares_(study.compare.has_value()) {}

std::vector<DesignStatistics> Propagator::at(const std::vector<std::vector<double>>& designs) {
  std::vector<DesignRuns> runs(designs.size());
  std::vector<DesignRuns*> open;
  for (std::size_t d = 0; d < designs.size(); ++d) {
    runs[d].design = designs[d];
    open.push_back(&runs[d]);
  }
  std::vector<DesignStatistics> statistics(designs.size());
  for (const std::size_t round : rounds_) {
    if (open.empty()) break;
    const std::size_t made = open.front()->runs;
    if (made > 0 && open.size() * (round - made) > context_.runs_left()) break;
    experiment_.run(open, round);
    std::vector<DesignStatistics> found = estimator_.estimate(experiment_.germs(), open);
    std::vector<DesignRuns*> poor;
    for (std::size_t k = 0; k < open.size(); ++k) {
      if (found[k].worst_error(of_interest_) > section_.loo) poor.push_back(open[k]);
      statistics[open[k] - runs.data()] = std::move(found[k]);
    }
    open = std::move(poor);
  }
  warn_of_failures(statistics);
  return statistics;
}

void Propagator::warn_of_failures(const std::vector<DesignStatistics>& statistics) const {
  for (const DesignStatistics& each : statistics) {
    if (each.outputs.empty() && compares_) continue;  // A comparison names the design itself.
    if (each.outputs.empty()) {
      context_.warn(fmt::format(
          "some designs count as infeasible: more than {:g}% of their runs failed (max-failed), or "
          "too few were left to fit",
          100 * section_.max_failed));
    } else if (each.failed_runs > 0) {
      context_.warn(
          "some designs have failed runs; their statistics come from the other runs, and do not "
          "cover the region where the model fails");
    }
  }
}

}  // namespace ballast::analysis
