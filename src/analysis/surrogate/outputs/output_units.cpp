#include "ballast/analysis/surrogate/outputs/output_units.h"

#include <algorithm>

#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::analysis {
namespace {

void divide(study::Limits& limits, double unit) {
  if (limits.min) *limits.min /= unit;
  if (limits.max) *limits.max /= unit;
}

}  // namespace

void OutputUnits::apply(std::vector<evaluate::Outcome>& outcomes, Problem& problem) {
  const auto first = std::ranges::find_if(outcomes, &evaluate::Outcome::ok);
  if (units_.empty() && first != outcomes.end()) {
    for (std::size_t o = 0; o < first->values.size(); ++o) {
      std::vector<double> values;
      values.reserve(outcomes.size());
      for (const evaluate::Outcome& outcome : outcomes)
        values.push_back(outcome.ok() ? outcome.values[o] : 0);
      units_.push_back(uq::safe_unit(values));
    }
    for (Measure& measure : problem.measures) {
      if (measure.within) divide(*measure.within, units_[measure.output]);
    }
    for (Requirement& requirement : problem.requirements) {
      const Measure& measure = problem.measures[requirement.measure];
      if (!measure.within) divide(requirement.limits, units_[measure.output]);
    }
  }
  for (evaluate::Outcome& outcome : outcomes) {
    for (std::size_t o = 0; outcome.ok() && o < units_.size(); ++o) outcome.values[o] /= units_[o];
  }
}

bool OutputUnits::changes_any() const {
  return std::ranges::any_of(units_, [](double unit) { return unit != 1; });
}

void OutputUnits::undo(Front& front) const {
  if (units_.empty()) return;
  const auto unit_of = [&](std::size_t m) {
    return front.measures[m].within ? 1 : units_[front.measures[m].output];
  };
  const auto restore = [&](FrontDesign& design) {
    for (std::size_t m = 0; m < design.values.size(); ++m) {
      design.values[m] *= unit_of(m);
      design.standard_errors[m] *= unit_of(m);
    }
    for (std::size_t o = 0; o < design.outputs.size(); ++o) {
      for (double& percentile : design.outputs[o].percentiles) percentile *= units_[o];
    }
  };
  std::ranges::for_each(front.designs, restore);
  if (front.nominal_best) restore(*front.nominal_best);
  if (front.least_infeasible) restore(*front.least_infeasible);
  if (!front.verdict) return;
  for (FrontCheck& check : front.verdict->checks) {
    for (double* value :
         {&check.predicted, &check.predicted_error, &check.measured, &check.measured_error})
      *value *= unit_of(check.measure);
  }
}

}  // namespace ballast::analysis
