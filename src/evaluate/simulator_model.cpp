#include "ballast/evaluate/simulator_model.h"

#include "ballast/evaluate/model_state.h"
#include "ballast/evaluate/run_maker.h"
#include "ballast/evaluate/simulator_batch.h"

namespace ballast::evaluate {

SimulatorModel::SimulatorModel(Simulator& simulator, Facilities facilities, Options options)
    : state_(std::make_shared<ModelState>(simulator, std::move(facilities), std::move(options))) {}

const std::vector<Output>& SimulatorModel::outputs() const { return state_->simulator.outputs(); }

std::vector<Outcome> SimulatorModel::run(const Batch& batch) {
  state_->simulator.review(batch, state_->facilities.warn);
  return SimulatorBatch(*this, batch, nullptr).run();
}

SimulatorModel::Examination SimulatorModel::examine(const Point& point) {
  const Batch batch{.points = {point}};
  state_->simulator.review(batch, state_->facilities.warn);
  Examination examination;
  examination.outcome = SimulatorBatch(*this, batch, &examination).run().front();
  return examination;
}

Outcome SimulatorModel::repeat(const Point& point) { return try_point(*state_, point); }

Digest SimulatorModel::key(const Point& point) {
  return state_->files.key_of(state_->simulator.job(point, {}));
}

const std::map<std::string, std::size_t>& SimulatorModel::remarks() const {
  return state_->remarks;
}

SimulatorModel::Sharing SimulatorModel::sharing() const {
  return {state_->distinct_runs.size(), state_->repeated_points};
}

}  // namespace ballast::evaluate
