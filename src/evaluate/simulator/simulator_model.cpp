#include "ballast/evaluate/simulator/simulator_model.h"

#include <algorithm>

#include "ballast/evaluate/chain/pipeline.h"
#include "ballast/evaluate/simulator/model_state.h"
#include "ballast/evaluate/simulator/run_maker.h"
#include "ballast/evaluate/simulator/simulator_batch.h"

namespace ballast::evaluate {
namespace {

/// The point may be one of an earlier study, and mean nothing in this one.
std::optional<CachedRun> look_up_any_point(ModelState& state, const Point& point) try {
  const auto is_kept = [&](const ReceivedFile& file) { return state.passed.has(file.digest); };
  if (!std::ranges::all_of(state.simulator.job(point, {}).received, is_kept)) return std::nullopt;
  return look_up(state, point, state.key_of(point));
} catch (const InputError&) {
  return std::nullopt;
} catch (const std::out_of_range&) {
  return std::nullopt;
}

std::optional<SimulatorModel::CachedPoint> cached_sample(ModelState& state, const Point& other) {
  const Point point = state.files.memory().sample;
  if (point.size() != other.size() || point == other) return std::nullopt;
  const auto run = look_up_any_point(state, point);
  if (!run || run->standing != CachedRun::Standing::valid || !run->result.outcome.ok())
    return std::nullopt;
  return SimulatorModel::CachedPoint{point, run->result.outcome};
}

}  // namespace

SimulatorModel::SimulatorModel(Simulator& simulator, Facilities facilities, Options options)
    : state_(std::make_shared<ModelState>(simulator, std::move(facilities), std::move(options))) {}

const std::vector<Output>& SimulatorModel::outputs() const { return state_->simulator.outputs(); }

std::vector<Outcome> SimulatorModel::run(const Batch& batch) {
  state_->simulator.review(batch, state_->facilities.warn);
  return SimulatorBatch(*this, batch, nullptr).run();
}

void SimulatorModel::stream(const Feed& feed) {
  Stage alone{.model = this,
              .simulator = this,
              .point_of = [](const Point& point, std::span<const Outcome>) { return point; }};
  const auto conclude = [](const Point&, std::span<const Outcome> own) {
    return own.empty() ? Outcome() : own.front();
  };
  stream_stages({&alone, 1}, feed, conclude, state_->facilities.executor);
}

std::optional<Outcome> SimulatorModel::cached(const Point& point) {
  if (!std::exchange(state_->has_recalled, true)) state_->files.recall();
  const Facilities& facilities = state_->facilities;
  const auto run = look_up_any_point(*state_, point);
  if (!run || (run->standing != CachedRun::Standing::valid && !facilities.trust_cache) ||
      (!run->result.outcome.ok() && facilities.retry_failed))
    return std::nullopt;
  return run->result.outcome;
}

SimulatorModel::Examination SimulatorModel::examine(const Point& point) {
  const Batch batch{.points = {point}};
  state_->simulator.review(batch, state_->facilities.warn);
  Examination examination;
  examination.outcome = SimulatorBatch(*this, batch, &examination).run().front();
  examination.sample = cached_sample(*state_, point);
  return examination;
}

Outcome SimulatorModel::repeat(const Point& point) { return try_point(*state_, point); }

void SimulatorModel::join(SimulatorModel& other) {
  state_->other_stages.push_back(other.state_.get());
  other.state_->other_stages.push_back(state_.get());
}

Digest SimulatorModel::key(const Point& point) { return state_->key_of(point); }

const std::map<std::string, std::size_t>& SimulatorModel::remarks() const {
  return state_->remarks;
}

SimulatorModel::Sharing SimulatorModel::sharing() const {
  std::vector<Digest>& keys = state_->run_keys;
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  return {keys.size(), state_->repeated_points};
}

}  // namespace ballast::evaluate
