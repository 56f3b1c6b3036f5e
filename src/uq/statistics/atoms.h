#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace ballast::uq {

/// Results that differ by less than this share of their size differ only by round-off.
inline constexpr double kRoundOffShare = 1e-13;

/// Values that an output takes with a probability of their own, such as the 0 of a shortfall. A
/// polynomial never sits on a value, so its draws alone give wrong probabilities there.
struct Atoms {
  /// The least and the greatest value, if the output sits on them.
  double floor = -HUGE_VAL;
  double ceiling = HUGE_VAL;
  /// It sits on a value in between, too.
  bool has_inner = false;
  /// All its values, rising, if it takes only a few.
  std::vector<double> levels;

  bool is_bounded() const { return floor > -HUGE_VAL || ceiling < HUGE_VAL; }
  bool any() const { return is_bounded() || has_inner || !levels.empty(); }
  /// The nearest value that the output can take. Levels that no run has shown may lie beyond those
  /// that are known, so a value more than half a step outside them stays.
  double nearest(double value) const;
};

/// From runs at different points. Ties that the rounding of printed numbers explains are not atoms.
Atoms find_atoms(std::vector<double> values);

/// Rounds away the last four digits of the largest value, where that makes equal values of
/// 0.1 + 0.2 and 0.3, or of 1e-17 and 0. Values that are NaN stay.
void merge_round_off(std::span<double> values);

/// `value` without the digits that are round-off in numbers as large as `largest`.
double without_round_off(double value, double largest);

}  // namespace ballast::uq
