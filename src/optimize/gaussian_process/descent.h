#pragma once

#include <functional>
#include <vector>

namespace ballast::optimize {

/// Returns its value at a point and writes its gradient there. Infinity marks a point to avoid.
using SmoothFunction =
    std::function<double(const std::vector<double>& point, std::vector<double>& gradient)>;

/// Minimises by L-BFGS (Nocedal 1980) with a backtracking line search, starting from `point`. Stops
/// after `evaluations` calls, or when three steps in a row gain less than `tolerance`. Leaves the
/// best point in `point`, and returns the value there.
double descend(const SmoothFunction& function, std::vector<double>& point, int evaluations,
               double tolerance);

}  // namespace ballast::optimize
