#include "ballast/evaluate/chain/pipeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

#include "ballast/evaluate/simulator/simulator_batch.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"

namespace ballast::evaluate {
namespace {

/// While runs are in flight, the executor gets its turn this often.
constexpr double kLongestTurnSeconds = 0.25;
/// A stage is fed for about this long before the others are looked at.
constexpr double kFeedSeconds = 0.05;
constexpr std::size_t kLargestFeed = 1 << 14;
/// So many points are spread over the batch, and go first.
constexpr std::size_t kLeadingPoints = 8;

class Pipeline final : private Workload {
 public:
  Pipeline(std::span<Stage> stages, const Batch& batch, Executor& executor)
      : batch_(batch), executor_(executor), outcomes_(batch.points.size()) {
    const Trial leaders(batch.points.size(), kLeadingPoints);
    order_ = leaders.runs();
    for (std::size_t point = 0; point < batch.points.size(); ++point) {
      if (!leaders.includes(point)) order_.push_back(point);
    }
    turns_.resize(order_.size());
    for (std::size_t turn = 0; turn < order_.size(); ++turn) turns_[order_[turn]] = turn;
    for (Stage& stage : stages) add_lane(stage);
    lanes_.front().waiting.insert(turns_.begin(), turns_.end());
  }

  /// The batch is the first that `source` gave.
  void stream(const Feed& source, const Conclusion& conclude) {
    source_ = &source;
    conclude_ = &conclude;
    outcomes_ = run();
    while (delivered_ < outcomes_.size()) deliver();
  }

  std::vector<std::vector<Outcome>> run() try {
    const auto has_orders = [](const Lane& lane) { return lane.runs && lane.runs->has_orders(); };
    while (!interrupted()) {
      for_simulators([](SimulatorBatch& runs) { runs.settle_alone(); });
      const bool was_fed = feed();
      if (std::ranges::any_of(lanes_, has_orders)) {
        executor_.run(*this);
      } else if (!was_fed && !must_pause() && (source_ == nullptr || !source_->wait())) {
        break;
      }
    }
    if (interrupted()) return std::move(outcomes_);
    for_simulators([](SimulatorBatch& runs) { runs.finish(); });
    require_a_success();
    return std::move(outcomes_);
  } catch (const Stopped&) {
    return std::move(outcomes_);
  }

 private:
  /// A stage's share of the batch. Points are known by their turns.
  struct Lane {
    explicit Lane(Stage& its_stage) : stage(its_stage) {}

    Stage& stage;
    Batch batch;
    std::optional<SimulatorBatch> runs;
    std::set<std::size_t> waiting;
    std::vector<bool> is_past;  ///< whether it has been fed, or has failed before
    std::size_t first_to_come = 0;
    std::size_t feed_size = 8;
    bool is_closed = false;
  };

  void add_lane(Stage& stage) {
    Lane& lane = lanes_.emplace_back(stage);
    lane.is_past.resize(order_.size());
    if (stage.simulator == nullptr) return;
    lane.batch = {std::vector<Point>(order_.size()), batch_.group, batch_.with_series};
    lane.runs.emplace(*stage.simulator, lane.batch, nullptr)
        .open([this](std::size_t point, const Outcome& outcome) { pass_on(point, outcome); });
  }

  void extend(Point point) {
    const std::size_t turn = order_.size();
    batch_.points.push_back(std::move(point));
    outcomes_.emplace_back();
    order_.push_back(turn);
    turns_.push_back(turn);
    for (Lane& lane : lanes_) {
      lane.is_past.push_back(false);
      if (lane.runs) lane.batch.points.emplace_back();
    }
    lanes_.front().waiting.insert(turn);
  }

  bool is_over(std::size_t point) const {
    const std::vector<Outcome>& reached = outcomes_[point];
    return reached.size() == lanes_.size() || (!reached.empty() && !reached.back().ok());
  }

  void deliver() {
    const std::size_t point = delivered_++;
    source_->take((*conclude_)(batch_.points[point], outcomes_[point]));
  }

  void exchange_with_source() {
    while (delivered_ < outcomes_.size() && is_over(delivered_)) deliver();
    for (Point& point : source_->more()) extend(std::move(point));
  }

  void pass_on(std::size_t point, const Outcome& outcome) {
    outcomes_[point].push_back(outcome);
    const std::size_t next = outcomes_[point].size();
    if (outcome.ok()) lanes_[next - 1].stage.has_succeeded = true;
    if (outcome.ok() && next < lanes_.size()) lanes_[next].waiting.insert(turns_[point]);
    for (std::size_t later = next; !outcome.ok() && later < lanes_.size(); ++later)
      lanes_[later].is_past[turns_[point]] = true;
  }

  /// Whether a stage works at all is judged by its first runs. They are taken strictly in turn, so
  /// that the verdict does not depend on which runs happened to end first.
  std::optional<std::size_t> take_point(Lane& lane) {
    while (lane.first_to_come < order_.size() && lane.is_past[lane.first_to_come])
      ++lane.first_to_come;
    if (lane.waiting.empty() ||
        (lane.runs && lane.runs->picks_trial() && *lane.waiting.begin() != lane.first_to_come))
      return std::nullopt;
    const std::size_t turn = lane.waiting.extract(lane.waiting.begin()).value();
    lane.is_past[turn] = true;
    return order_[turn];
  }

  bool feed_simulator(Lane& lane) {
    bool was_fed = false;
    for (const Stopwatch clock; clock.seconds() < kFeedSeconds && !lane.runs->must_be_alone();) {
      const std::optional<std::size_t> point = take_point(lane);
      if (!point) break;
      lane.batch.points[*point] = lane.stage.point_of(batch_.points[*point], outcomes_[*point]);
      lane.runs->add(*point);
      was_fed = true;
    }
    if (lane.first_to_come == order_.size() && !std::exchange(lane.is_closed, true))
      lane.runs->close();
    return was_fed;
  }

  bool feed_in_process(Lane& lane) {
    std::vector<std::size_t> points;
    Batch slice;
    while (points.size() < lane.feed_size) {
      const std::optional<std::size_t> point = take_point(lane);
      if (!point) break;
      points.push_back(*point);
      slice.points.push_back(lane.stage.point_of(batch_.points[*point], outcomes_[*point]));
    }
    if (points.empty()) return false;
    const Stopwatch clock;
    const std::vector<Outcome> outcomes = lane.stage.model->run(slice);
    const bool is_quick = clock.seconds() < kFeedSeconds;
    lane.feed_size = std::clamp(is_quick ? 2 * lane.feed_size : points.size() / 2,
                                std::min(executor_.slots(), kLargestFeed), kLargestFeed);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (outcomes[i].status != Outcome::Status::not_run) pass_on(points[i], outcomes[i]);
    }
    return true;
  }

  bool feed() {
    if (source_ != nullptr) exchange_with_source();
    bool was_fed = false;
    for (Lane& lane : lanes_) {
      within_stage(lane.stage.name, [&] {
        was_fed = (lane.runs ? feed_simulator(lane) : feed_in_process(lane)) || was_fed;
      });
    }
    return was_fed;
  }

  bool must_pause() const {
    return std::ranges::any_of(
        lanes_, [](const Lane& lane) { return lane.runs && lane.runs->must_be_alone(); });
  }

  void for_simulators(const std::function<void(SimulatorBatch&)>& action) {
    for (Lane& lane : lanes_) {
      if (lane.runs) within_stage(lane.stage.name, [&] { action(*lane.runs); });
    }
  }

  /// A simulator's trial does this for its stage.
  void require_a_success() const {
    for (const std::vector<Outcome>& reached : outcomes_) {
      const Stage& last = lanes_[reached.size() - 1].stage;
      if (last.simulator != nullptr || last.has_succeeded) continue;
      throw ModelError(
          fmt::format("stage \"{}\": {}: {}\n", last.name,
                      outcomes_.size() == 1 ? "the run failed" : "the first runs all failed",
                      reached.back().failure));
    }
  }

  /// Later stages go first. They finish points, and a fault in one shows before the earlier stages
  /// have used up their runs.
  std::optional<Launch> next() override {
    for (const Stopwatch clock; !interrupted() && !must_pause();) {
      const bool was_fed = feed();
      for (std::size_t stage = lanes_.size(); stage-- > 0;) {
        std::optional<Launch> launch;
        if (lanes_[stage].runs) with_workload(stage, [&](Workload& runs) { launch = runs.next(); });
        if (!launch) continue;
        launch->stage = stage;
        return launch;
      }
      if (!was_fed || (clock.seconds() > kLongestTurnSeconds && !executor_.is_remote())) break;
    }
    return std::nullopt;
  }

  void with_workload(std::size_t stage, const std::function<void(Workload&)>& action) {
    within_stage(lanes_[stage].stage.name, [&] { action(lanes_[stage].runs->workload()); });
  }
  void finished(const Launch& launch, const Ending& ending) override {
    with_workload(launch.stage, [&](Workload& runs) { runs.finished(launch, ending); });
  }
  void lost(const Launch& launch) override {
    with_workload(launch.stage, [&](Workload& runs) { runs.lost(launch); });
  }
  void waiting() override { any_workload().waiting(); }
  void delayed(const std::string& why) override { any_workload().delayed(why); }

  Workload& any_workload() {
    return std::ranges::find_if(lanes_, [](const Lane& lane) { return lane.runs.has_value(); })
        ->runs->workload();
  }

  Batch batch_;
  Executor& executor_;
  std::vector<std::size_t> order_;  ///< the point of each turn
  std::vector<std::size_t> turns_;  ///< the turn of each point
  std::deque<Lane> lanes_;
  std::vector<std::vector<Outcome>> outcomes_;
  const Feed* source_ = nullptr;
  const Conclusion* conclude_ = nullptr;
  std::size_t delivered_ = 0;  ///< outcomes that `source_` has taken
};

}  // namespace

std::vector<std::vector<Outcome>> run_stages(std::span<Stage> stages, const Batch& batch,
                                             Executor& executor) {
  return Pipeline(stages, batch, executor).run();
}

void stream_stages(std::span<Stage> stages, const Feed& feed, const Conclusion& conclude,
                   Executor& executor) {
  Batch first{feed.more()};
  while (first.points.empty() && feed.wait()) first.points = feed.more();
  if (!first.points.empty()) Pipeline(stages, first, executor).stream(feed, conclude);
}

void within_stage(const std::string& name, const std::function<void()>& action) {
  if (name.empty()) return action();
  try {
    action();
  } catch (const ModelError& error) {
    throw ModelError(fmt::format("stage \"{}\": {}", name, error.what()));
  } catch (const SystemError& error) {
    throw SystemError(fmt::format("stage \"{}\": {}", name, error.what()));
  } catch (const InputError& error) {
    // It starts with its place, where editors look for that.
    throw InputError(fmt::format("{}\n  in stage \"{}\"", error.what(), name));
  }
}

}  // namespace ballast::evaluate
