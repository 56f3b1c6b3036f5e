#pragma once

#include <optional>
#include <span>

namespace ballast::optimize {

/// The Box-Cox transformation of an output (Box and Cox 1964):
/// z = (r^power - 1) / power, where r = 1 + (y - centre) / unit, and the centre is the median.
///
/// A power of 1 only shifts and scales the output. For a positive output, 0 takes its logarithm,
/// which turns products into sums. -1 takes its reciprocal, which suits a cost per unit of a yield
/// that nears 0. Well outside the observed values, the inverse continues as a straight line.
class Warp {
 public:
  /// `values` are the observed ones, of which there must be at least one.
  Warp(std::span<const double> values, double power);
  /// With a floor, which must lie below all `values`, r is 0 there and the power must be positive.
  /// Every z up to -1 / power then stands for the floor.
  Warp(std::span<const double> values, double power, std::optional<double> floor);

  /// 0 if the output does not vary.
  double unit() const { return unit_; }
  double power() const { return power_; }

  /// These take one of the observed values.
  double log_ratio(double y) const;
  double forward(double y) const { return at_log_ratio(log_ratio(y)); }
  /// dz/dpower.
  double power_derivative(double y) const;
  double by_power(double y) const { return power_derivative(y); }  ///< its name in version 0.1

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
  std::optional<double> floor_;
};

}  // namespace ballast::optimize
