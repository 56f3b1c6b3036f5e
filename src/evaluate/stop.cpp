#include "ballast/evaluate/stop.h"

#include "ballast/platform/signals.h"

namespace ballast::evaluate {

void catch_interrupts() { platform::catch_stop_signals(); }

bool interrupted() { return platform::is_stop_requested(); }

}  // namespace ballast::evaluate
