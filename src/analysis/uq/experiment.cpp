#include "ballast/analysis/uq/experiment.h"

#include <cmath>

#include "ballast/analysis/uq/uq_plan.h"

namespace ballast::analysis {

void DesignRuns::add(const evaluate::Outcome& outcome, std::size_t outputs) {
  values.resize(outputs);
  for (std::size_t o = 0; o < outputs; ++o) {
    values[o].push_back(outcome.ok() ? outcome.value(o) : NAN);
  }
  ++runs;
  if (!outcome.ok() && failed++ == 0) first_failure = outcome.failure;
}

Experiment::Experiment(const study::Study& study, const uq::RandomInputs& inputs, Context& context)
    : study_(study),
      inputs_(inputs),
      context_(context),
      sample_{uq::Matrix(0, inputs.germs().size()), uq::Matrix(0, inputs.size())} {}

void Experiment::sample_apart(std::vector<std::size_t> germs, std::uint64_t seed) {
  apart_ = std::move(germs);
  seed_apart_ = seed;
}

uq::Matrix Experiment::unit_points(std::size_t count, std::size_t first) const {
  const uq::Sampling sampling = study_.uq ? study_.uq->sampling : uq::Sampling::sobol;
  const std::size_t germs = inputs_.germs().size();
  if (apart_.empty()) return uq::sample_unit_cube(sampling, germs, count, study_.seed, first);
  const uq::Matrix own = uq::sample_unit_cube(sampling, apart_.size(), count, seed_apart_, first);
  const uq::Matrix joint = uq::sample_unit_cube(sampling, germs, count, seed_apart_, first);
  uq::Matrix unit(count, germs);
  for (std::size_t g = 0, k = 0; g < germs; ++g) {
    const bool is_apart = k < apart_.size() && apart_[k] == g;
    for (std::size_t r = 0; r < count; ++r)
      unit(r, g) = is_apart ? own(r, k) : joint(r, apart_.size() + g - k);
    k += is_apart ? 1 : 0;
  }
  return unit;
}

evaluate::Point Experiment::point(std::span<const double> design, std::size_t run) const {
  evaluate::Point point = study_.variables.point(design, sample_.values.row(run));
  if (const auto seed = study_.variables.seed) point[*seed] = uq::simulator_seed(study_.seed, run);
  return point;
}

void Experiment::grow(std::size_t points) {
  const std::size_t first = sample_.germs.rows();
  if (points <= first) return;
  const std::size_t each = runs_per_point(study_);
  const uq::Sample added =
      inputs_.sample(unit_points((points - first + each - 1) / each, first / each));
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
    for (std::size_t r = first; r < runs; ++r) batch.points.push_back(point(each->design, r));
  }
  const std::vector<evaluate::Outcome> outcomes = context_.model.run(batch);
  const std::size_t values =
      apart_.empty() ? context_.model.outputs().size() : context_.model.structure().values.size();
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    designs[i / batch.group]->add(outcomes[i], values);
}

std::vector<std::size_t> germs_of_inputs(const uq::RandomInputs& inputs,
                                         const std::vector<bool>& marked) {
  std::vector<std::size_t> germs;
  for (std::size_t g = 0; g < inputs.germs().size(); ++g) {
    if (marked[inputs.germs()[g].input]) germs.push_back(g);
  }
  return germs;
}

}  // namespace ballast::analysis
