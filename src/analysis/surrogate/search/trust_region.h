#pragma once

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/space.h"

namespace ballast::analysis {

/// The designs near some that have been run. With many variables most of a space is far from every
/// run, and a search of the surrogate there finds its errors.
class TrustRegion {
 public:
  /// Without a centre, it holds every design.
  TrustRegion() = default;
  /// `radius` is a Euclidean distance, in shares of each range. Choices are left free.
  TrustRegion(optimize::Space space, std::vector<optimize::Design> centres, double radius);

  /// How far the design lies outside; 0 if it does not.
  double excess(const optimize::Design& design) const;
  /// The design, moved towards its nearest centre until it lies within `radii` times the radius.
  optimize::Design pulled(optimize::Design design, double radii) const;

 private:
  /// The centre, and the distance to it.
  std::pair<std::size_t, double> nearest(const optimize::Design& design) const;

  optimize::Space space_;
  std::vector<optimize::Design> centres_;
  std::vector<double> scales_;
  optimize::Dense scaled_;  ///< the centres, with a row for each variable
  double radius_ = 0;
};

}  // namespace ballast::analysis
