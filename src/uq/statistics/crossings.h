#pragma once

#include <span>
#include <vector>

namespace ballast::uq {

/// A value that two outputs are equally likely to stay below (Coppitters, section 3.3.6.2).
struct Crossing {
  double value = 0;
  double probability = 0;
  /// Whether the first output is the likelier to stay below a limit a little above `value`.
  bool is_first_lower_above = false;
};

/// Where two distribution functions cross, rising. `a` and `b` are drawn in pairs, under the same
/// conditions; a pair with a NaN is ignored. A crossing counts only if the functions are clearly
/// apart on both sides, given that the draws rest on `samples` independent ones at most.
std::vector<Crossing> find_crossings(std::span<const double> a, std::span<const double> b,
                                     std::size_t samples);

}  // namespace ballast::uq
