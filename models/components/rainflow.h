#pragma once

#include <span>
#include <vector>

namespace ballast::models {

struct Cycle {
  double range = 0;
  double count = 0;  ///< 1 or 0.5
};

/// Rainflow counting, as in ASTM E1049-85, 5.4.4. `history` may hold points that are not turning
/// points; it is used as working space.
std::vector<Cycle> count_cycles(std::span<double> history);

}  // namespace ballast::models
