#pragma once

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/space.h"

namespace ballast::analysis {

/// The designs near those that have been run. With many variables most of a space is far from every
/// run, and a search of the surrogate there finds its errors.
class TrustRegion {
 public:
  /// Without a centre, it holds every design.
  TrustRegion() = default;
  /// `radius` is a Euclidean distance, in shares of each range. Choices are left free.
  TrustRegion(const optimize::Space& space, const std::vector<optimize::Design>& centres,
              double radius);

  /// How far the design lies outside; 0 if it does not.
  double excess(const optimize::Design& design) const;

 private:
  std::vector<double> scales_;
  optimize::Dense centres_;  ///< a row for each variable
  double radius_ = 0;
};

}  // namespace ballast::analysis
