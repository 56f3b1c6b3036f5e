#pragma once

namespace ballast::platform {

/// Seconds from a fixed moment, by a clock that stops while the machine sleeps.
double awake_seconds();
/// The same, by a clock that goes on while the machine sleeps.
double booted_seconds();

/// A signal may end the wait early.
void sleep_ms(int milliseconds);

}  // namespace ballast::platform
