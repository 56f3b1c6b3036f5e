#include "ballast/analysis/uq/experiment.h"

#include <cmath>

#include "ballast/analysis/uq/uq_plan.h"

namespace ballast::analysis {

void DesignRuns::add(const evaluate::Outcome& outcome, std::size_t outputs) {
  values.resize(outputs);
  for (std::size_t o = 0; o < outputs; ++o) {
    values[o].push_back(outcome.ok() ? outcome.values[o] : NAN);
  }
  ++runs;
  if (!outcome.ok() && failed++ == 0) first_failure = outcome.failure;
}

Experiment::Experiment(const study::Study& study, const uq::RandomInputs& inputs, Context& context)
    : study_(study),
      inputs_(inputs),
      context_(context),
      sample_{uq::Matrix(0, inputs.germs().size()), uq::Matrix(0, inputs.size())} {}

void Experiment::grow(std::size_t points) {
  const std::size_t first = sample_.germs.rows();
  if (points <= first) return;
  const uq::Sampling sampling = study_.uq ? study_.uq->sampling : uq::Sampling::sobol;
  const std::size_t each = runs_per_point(study_);
  const uq::Sample added = inputs_.sample(uq::sample_unit_cube(sampling, inputs_.germs().size(),
                                                               (points - first + each - 1) / each,
                                                               study_.seed, first / each));
  for (std::size_t r = 0; r < each * added.germs.rows(); ++r) {
    sample_.germs.append(added.germs.row(r / each));
    sample_.values.append(added.values.row(r / each));
  }
}

void Experiment::run(const std::vector<DesignRuns*>& designs, std::size_t runs) {
  if (designs.empty() || runs <= designs.front()->runs) return;
  grow(runs);
  const std::size_t first = designs.front()->runs;
  evaluate::Batch batch{.group = runs - first};
  batch.points.reserve(designs.size() * batch.group);
  for (const DesignRuns* each : designs) {
    for (std::size_t r = first; r < runs; ++r) {
      batch.points.push_back(study_.variables.point(each->design, sample_.values.row(r)));
      if (const auto seed = study_.variables.seed)
        batch.points.back()[*seed] = uq::simulator_seed(study_.seed, r);
    }
  }
  const std::vector<evaluate::Outcome> outcomes = context_.model.run(batch);
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    designs[i / batch.group]->add(outcomes[i], context_.model.outputs().size());
  }
}

}  // namespace ballast::analysis
