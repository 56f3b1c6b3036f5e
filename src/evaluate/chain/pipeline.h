#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ballast/evaluate/executor.h"
#include "ballast/evaluate/model.h"
#include "ballast/evaluate/simulator/simulator_model.h"

namespace ballast::evaluate {

/// One model of a chain.
struct Stage {
  std::string name;
  Model* model = nullptr;
  SimulatorModel* simulator = nullptr;  ///< behind `model`; null if that runs in this process
  /// Its own point, from the chain's point and the outcomes of the stages before it.
  std::function<Point(const Point&, std::span<const Outcome>)> point_of;
  bool has_succeeded = false;
};

/// Takes each point through the stages in turn, up to the first that fails. A point goes on as soon
/// as its run is over, so runs of all stages share the executor's slots.
///
/// Returns, for each point, the outcomes of the stages that it has finished.
std::vector<std::vector<Outcome>> run_stages(std::span<Stage> stages, const Batch& batch,
                                             Executor& executor);

/// A point's outcome, from those of the stages that it has finished.
using Conclusion = std::function<Outcome(const Point&, std::span<const Outcome>)>;

/// The same as Model::stream.
void stream_stages(std::span<Stage> stages, const Feed& feed, const Conclusion& conclude,
                   Executor& executor);

/// Calls `action`, and adds the stage's name, if it has one, to any error that it throws.
void within_stage(const std::string& name, const std::function<void()>& action);

}  // namespace ballast::evaluate
