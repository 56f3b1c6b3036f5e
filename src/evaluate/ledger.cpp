#include "ballast/evaluate/ledger.h"

#include <deque>

#include "ballast/evaluate/stop.h"

namespace ballast::evaluate {

std::vector<Outcome> Ledger::run(const Batch& batch) {
  if (interrupted()) throw Stopped(Stopped::Reason::interrupted);
  if (batch.points.size() > runs_left_) throw Stopped(Stopped::Reason::budget);
  if (runs_left_ != SIZE_MAX) runs_left_ -= batch.points.size();
  std::vector<Outcome> outcomes = model_.run(batch);
  bool cut_off = false;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const bool ran = outcomes[i].status != Outcome::Status::not_run;
    if (ran) listener_(batch.points[i], outcomes[i]);
    cut_off = cut_off || !ran;
  }
  if (cut_off) throw Stopped(Stopped::Reason::interrupted);
  return outcomes;
}

void Ledger::stream(const Feed& feed) {
  std::deque<Point> under_way;
  bool is_over_budget = false;
  bool cut_off = false;
  const auto more = [&] {
    std::vector<Point> points = is_over_budget ? std::vector<Point>() : feed.more();
    is_over_budget = is_over_budget || points.size() > runs_left_;
    if (is_over_budget) points.clear();
    if (runs_left_ != SIZE_MAX) runs_left_ -= points.size();
    under_way.insert(under_way.end(), points.begin(), points.end());
    return points;
  };
  const auto take = [&](Outcome outcome) {
    const bool ran = outcome.status != Outcome::Status::not_run;
    if (ran) listener_(under_way.front(), outcome);
    under_way.pop_front();
    cut_off = cut_off || !ran;
    if (!cut_off && !interrupted()) feed.take(std::move(outcome));
  };
  model_.stream({more, take, [&] { return !cut_off && !is_over_budget && feed.wait(); }});
  if (cut_off || interrupted()) throw Stopped(Stopped::Reason::interrupted);
  if (is_over_budget) throw Stopped(Stopped::Reason::budget);
}

}  // namespace ballast::evaluate
