#pragma once

#include <vector>

#include "ballast/uq/range.h"

namespace ballast::uq {

/// Bounds on a distribution, from draws of each member of a probability box. An ordinary
/// distribution has one member, and then every range has equal ends.
class Envelope {
 public:
  /// The central member comes first.
  explicit Envelope(std::vector<std::vector<double>> members);

  /// The draws of the central member, sorted.
  const std::vector<double>& central() const { return sorted_.front(); }

  Range quantile(double p) const;
  /// See sorted_tail_mean.
  Range tail_mean(double share, bool is_lower) const;

  /// The probability of a value from `min` to `max`, which may be infinite.
  Range probability(double min, double max) const;

 private:
  std::vector<std::vector<double>> sorted_;
};

}  // namespace ballast::uq
