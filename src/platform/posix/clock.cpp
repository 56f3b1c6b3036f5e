#include "ballast/platform/clock.h"

#include <unistd.h>

#include <ctime>

namespace ballast::platform {
namespace {

double seconds_on(clockid_t clock) {
  timespec now{};
  ::clock_gettime(clock, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

double awake_seconds() { return seconds_on(CLOCK_MONOTONIC); }
double booted_seconds() { return seconds_on(CLOCK_BOOTTIME); }

std::uint64_t wall_clock_ns() {
  timespec now{};
  ::clock_gettime(CLOCK_REALTIME, &now);
  return static_cast<std::uint64_t>(now.tv_sec) * 1'000'000'000 +
         static_cast<std::uint64_t>(now.tv_nsec);
}

void sleep_ms(int milliseconds) { ::usleep(1000 * static_cast<useconds_t>(milliseconds)); }

}  // namespace ballast::platform
