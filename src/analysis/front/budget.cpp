#include "ballast/analysis/front/budget.h"

#include "ballast/evaluate/stop.h"

namespace ballast::analysis {

Budget::Budget(const study::OptimizeSection& section, Context& outer)
    : outer_(outer), context_(outer.with_model(*this)), max_seconds_(section.max_seconds) {
  context_.runs_left = [this] { return runs_left(); };
  if (!limited()) max_runs_ = section.max_runs;
}

std::vector<evaluate::Outcome> Budget::run(const evaluate::Batch& batch) {
  if (batch.points.size() > runs_left()) throw evaluate::Stopped(evaluate::Stopped::Reason::budget);
  std::vector<evaluate::Outcome> outcomes = outer_.model.run(batch);
  used_ += batch.points.size();
  return outcomes;
}

void Budget::stream(const evaluate::Feed& feed) {
  const auto more = [&] {
    std::vector<evaluate::Point> points = feed.more();
    used_ += points.size();
    return points;
  };
  outer_.model.stream({more, feed.take, feed.wait});
}

std::size_t Budget::runs_left() const {
  return max_runs_ ? *max_runs_ - used_ : outer_.runs_left();
}

bool Budget::limited() const { return runs_left() < SIZE_MAX / 2; }

bool Budget::out_of_time() const { return max_seconds_ && clock_.seconds() >= *max_seconds_; }

}  // namespace ballast::analysis
