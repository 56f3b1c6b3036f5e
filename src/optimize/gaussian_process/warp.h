#pragma once

#include <span>

namespace ballast::optimize {

/// A rising map of an output onto a scale where it is easier to learn (Box and Cox 1964):
/// z = (r^power - 1) / power, where r = 1 + (y - centre) / unit.
///
/// A power of 1 leaves the output as it is. For a positive output, 0 takes its logarithm, which
/// turns products into sums, and -1 its reciprocal, which tames a cost per unit of a yield that
/// nears 0. Well outside the values that were seen, the map goes on as a straight line.
class Warp {
 public:
  Warp(std::span<const double> values, double power);

  /// 0 if the output does not vary.
  double unit() const { return unit_; }
  double power() const { return power_; }

  /// These take one of the values that were seen.
  double log_ratio(double y) const;
  double forward(double y) const { return at_log_ratio(log_ratio(y)); }
  /// dz/dpower.
  double by_power(double y) const;

  double backward(double z) const;
  /// dy/dz, where y is backward(z).
  double slope(double z, double y) const;
  double slope(double z) const { return slope(z, backward(z)); }

 private:
  double at_log_ratio(double log_ratio) const;

  double centre_ = 0;
  double unit_ = 0;
  double power_ = 1;
  double lowest_ = 0;  ///< the ends of the curved part, in z
  double highest_ = 0;
};

}  // namespace ballast::optimize
