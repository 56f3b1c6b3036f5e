#include "ballast/evaluate/simulator/failures/failure_streak.h"

#include "ballast/evaluate/simulator/failures/failure.h"

namespace ballast::evaluate {

void FailureStreak::add(Failure failure) {
  if (!is_long() && !failures_.empty() && !fail_alike(failures_.back().reason, failure.reason))
    failures_.clear();
  failures_.push_back(std::move(failure));
}

void FailureStreak::add_success(std::size_t turn) {
  if (is_long()) return;
  std::erase_if(failures_, [&](const Failure& failure) { return failure.turn < turn; });
}

void FailureStreak::excuse() {
  failures_.clear();
  limit_ *= 2;
}

}  // namespace ballast::evaluate
