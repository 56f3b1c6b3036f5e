#include "ballast/evaluate/ledger.h"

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

}  // namespace ballast::evaluate
