#pragma once

// What Ballast adds to a run's environment unasked. None of it is part of the run's key.

#include <cstddef>

#include "ballast/evaluate/job.h"

namespace ballast::evaluate {

/// The value in Ballast's own environment; empty if there is none.
std::string inherited_value(const std::string& name);

/// Has a program read and write numbers with a point, whatever the machine's language, unless
/// `environment` chooses a locale itself. The rest of the locale stays as it is inherited.
void use_decimal_points(Environment& environment);

/// Limits OpenMP and the BLAS libraries to so many threads, but for limits that `environment` or
/// Ballast's own has. Otherwise each of N jobs would start a thread for every core.
void limit_threads(std::size_t threads, Environment& environment);

}  // namespace ballast::evaluate
