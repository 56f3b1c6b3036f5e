#include "ballast/evaluate/simulator/trial.h"

#include <algorithm>

#include "ballast/evaluate/simulator/failures/failure.h"

namespace ballast::evaluate {

Trial::Trial(std::size_t run_count, std::size_t size) {
  size = std::min(size, run_count);
  // Even steps alone would meet the same corner of a Sobol' sample again and again.
  for (std::size_t i = 0; i < size; ++i)
    runs_.push_back(i * run_count / size + i % (run_count / size));
  passed_ = runs_.empty();
}

bool Trial::includes(std::size_t run) const {
  return std::binary_search(runs_.begin(), runs_.end(), run);
}

void Trial::limit(std::size_t run_count) {
  std::erase_if(runs_, [&](std::size_t run) { return run >= run_count; });
  passed_ = passed_ || runs_.empty();
}

void Trial::report(std::size_t run, const Outcome& outcome) {
  if (passed_ || !includes(run)) return;
  if (failures_ == 0) first_failure_ = outcome.failure;
  passed_ = outcome.ok() || !fail_alike(first_failure_, outcome.failure);
  ++failures_;
}

}  // namespace ballast::evaluate
