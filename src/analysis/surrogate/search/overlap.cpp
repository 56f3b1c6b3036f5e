#include "ballast/analysis/surrogate/search/overlap.h"

#include <chrono>
#include <future>

namespace ballast::analysis {
namespace {

class OverlappingRounds {
 public:
  OverlappingRounds(RoundPlan first, const RoundPlanner& planner,
                    const std::function<void()>& starting)
      : planner_(planner), starting_(starting), ready_(std::move(first)) {}

  MadeRuns run(evaluate::Model& model) {
    model.stream({[this] { return more(); },
                  [this](evaluate::Outcome outcome) { take(std::move(outcome)); },
                  [this] { return wait(); }});
    return {std::move(runs_), std::move(outcomes_)};
  }

 private:
  std::vector<evaluate::Point> more() {
    if (planning_.valid() &&
        planning_.wait_for(std::chrono::seconds(0)) == std::future_status::ready)
      ready_ = planning_.get();
    RoundPlan round = std::exchange(ready_, {});
    if (round.runs.empty()) return {};
    starting_();
    runs_.insert(runs_.end(), round.runs.begin(), round.runs.end());
    needed_ = round.lag == 0 ? 0 : runs_.size() - std::min(round.lag, runs_.size() - 1);
    plan_if_due();
    return std::move(round.points);
  }

  void take(evaluate::Outcome outcome) {
    outcomes_.push_back(std::move(outcome));
    plan_if_due();
  }

  bool wait() {
    if (planning_.valid()) ready_ = planning_.get();
    return !ready_.runs.empty();
  }

  void plan_if_due() {
    if (needed_ == 0 || outcomes_.size() < needed_) return;
    const auto count = static_cast<std::ptrdiff_t>(std::exchange(needed_, 0));
    MadeRuns finished{{runs_.begin(), runs_.begin() + count},
                      {outcomes_.begin(), outcomes_.begin() + count}};
    runs_.erase(runs_.begin(), runs_.begin() + count);
    outcomes_.erase(outcomes_.begin(), outcomes_.begin() + count);
    planning_ = std::async(std::launch::async,
                           [this, finished = std::move(finished), pending = runs_]() mutable {
                             return planner_(std::move(finished), pending);
                           });
  }

  const RoundPlanner& planner_;
  const std::function<void()>& starting_;
  RoundPlan ready_;
  // These two hold what the planner has not had.
  std::vector<PlannedRun> runs_;
  std::vector<evaluate::Outcome> outcomes_;
  std::size_t needed_ = 0;  ///< outcomes for the next plan; 0 if none is due
  /// Destroyed first, which waits for the planner.
  std::future<RoundPlan> planning_;
};

}  // namespace

MadeRuns run_rounds(evaluate::Model& model, RoundPlan first, const RoundPlanner& planner,
                    const std::function<void()>& starting) {
  if (first.lag > 0) return OverlappingRounds(std::move(first), planner, starting).run(model);
  starting();
  return {std::move(first.runs), model.run({std::move(first.points)})};
}

}  // namespace ballast::analysis
