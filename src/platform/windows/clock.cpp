#include "ballast/platform/clock.h"

#include "ballast/platform/windows/win32.h"

namespace ballast::platform {

double awake_seconds() {
  ULONGLONG ticks = 0;
  ::QueryUnbiasedInterruptTime(&ticks);
  return 1e-7 * static_cast<double>(ticks);
}

double booted_seconds() { return 1e-3 * static_cast<double>(::GetTickCount64()); }

void sleep_ms(int milliseconds) { ::Sleep(static_cast<DWORD>(milliseconds)); }

}  // namespace ballast::platform
