#include "ballast/evaluate/local/run_clock.h"

#include <algorithm>
#include <ctime>
#include <utility>

namespace ballast::evaluate {
namespace {

/// Twenty ticks of the executor's loop.
constexpr double kLongestGapSeconds = 1;

double seconds_on(clockid_t clock) {
  timespec now{};
  ::clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

RunClock::RunClock() : awake_(seconds_on(CLOCK_MONOTONIC)), booted_(seconds_on(CLOCK_BOOTTIME)) {}

void RunClock::tick(bool run_is_stopped) {
  const double awake_before = std::exchange(awake_, seconds_on(CLOCK_MONOTONIC));
  const double booted_before = std::exchange(booted_, seconds_on(CLOCK_BOOTTIME));
  const double gap = awake_ - awake_before;
  if (run_is_stopped || booted_ - booted_before > gap + kLongestGapSeconds) {
    pause_ = Ending::Pause::suspended;
  } else if (gap > kLongestGapSeconds) {
    pause_ = std::max(pause_, Ending::Pause::possible);
  }
  if (!run_is_stopped) seconds_ += std::min(gap, kLongestGapSeconds);
}

}  // namespace ballast::evaluate
