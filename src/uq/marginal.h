#pragma once

#include <span>
#include <vector>

#include "ballast/uq/distribution.h"
#include "ballast/uq/range.h"

namespace ballast::uq {

/// A parameter of a distribution that is known only to lie in a range.
struct ParameterRange {
  double Parameters::*parameter;
  Range range;
};

/// What is known of one uncertain input: a distribution, a parametric probability box
/// (Coppitters, section 4.2) or a bare interval.
class Marginal {
 public:
  /// An input with this distribution.
  Marginal(Distribution distribution);

  /// A probability box, if there are `ranges`; they override `parameters`. Throws
  /// std::invalid_argument unless every choice from the ranges is a distribution.
  Marginal(Family family, const Parameters& parameters, std::vector<ParameterRange> ranges);

  /// An input that is constant, at an unknown value between min and max.
  static Marginal interval(double min, double max);

  /// The distribution with every range at its middle. For an interval, the uniform one.
  const Distribution& central() const { return central_; }
  const std::vector<ParameterRange>& ranges() const { return ranges_; }
  bool is_interval() const { return is_interval_; }
  bool is_imprecise() const { return is_interval_ || !ranges_.empty(); }
  double nominal() const { return central_.mean(); }

  /// The distribution with these values, one for each of ranges().
  Distribution with(std::span<const double> values) const;

 private:
  Distribution central_;
  std::vector<ParameterRange> ranges_;
  bool is_interval_ = false;
};

}  // namespace ballast::uq
