#include "ballast/evaluate/local/run_clock.h"

#include <algorithm>
#include <utility>

#include "ballast/platform/clock.h"

namespace ballast::evaluate {
namespace {

/// Twenty ticks of the executor's loop.
constexpr double kLongestGapSeconds = 1;

}  // namespace

RunClock::RunClock() : awake_(platform::awake_seconds()), booted_(platform::booted_seconds()) {}

void RunClock::tick(bool run_is_stopped) {
  const double awake_before = std::exchange(awake_, platform::awake_seconds());
  const double booted_before = std::exchange(booted_, platform::booted_seconds());
  const double gap = awake_ - awake_before;
  if (run_is_stopped || booted_ - booted_before > gap + kLongestGapSeconds) {
    pause_ = Ending::Pause::suspended;
  } else if (gap > kLongestGapSeconds) {
    pause_ = std::max(pause_, Ending::Pause::possible);
  }
  if (!run_is_stopped) seconds_ += std::min(gap, kLongestGapSeconds);
}

}  // namespace ballast::evaluate
