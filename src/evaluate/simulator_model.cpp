#include "ballast/evaluate/simulator_model.h"

#include "ballast/evaluate/run_key.h"
#include "ballast/evaluate/simulator_batch.h"

namespace ballast::evaluate {

std::vector<Outcome> SimulatorModel::run(const Batch& batch) {
  simulator_.review(batch, facilities_.warn);
  return SimulatorBatch(*this, batch, nullptr).run();
}

SimulatorModel::Examination SimulatorModel::examine(const Point& point) {
  const Batch batch{.points = {point}};
  simulator_.review(batch, facilities_.warn);
  Examination examination;
  examination.outcome = SimulatorBatch(*this, batch, &examination).run().front();
  return examination;
}

Digest SimulatorModel::key(const Point& point) {
  return run_key(simulator_.job(point, {}), digests_);
}

}  // namespace ballast::evaluate
