#pragma once

#include <functional>
#include <vector>

namespace ballast::optimize {

/// Returns its value at a point and writes its gradient there. Infinity marks a point to avoid.
using SmoothFunction =
    std::function<double(const std::vector<double>& point, std::vector<double>& gradient)>;

/// Moves `point` downhill by limited-memory BFGS (Nocedal 1980), with at most `evaluations` calls,
/// until several steps in a row gain less than `tolerance`. Returns the value there.
double descend(const SmoothFunction& function, std::vector<double>& point, int evaluations,
               double tolerance);

}  // namespace ballast::optimize
