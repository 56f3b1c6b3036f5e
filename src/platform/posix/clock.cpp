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

void sleep_ms(int milliseconds) { ::usleep(1000 * static_cast<useconds_t>(milliseconds)); }

}  // namespace ballast::platform
