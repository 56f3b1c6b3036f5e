#pragma once

#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// Widens the surrogate's errors by as much as its earlier ones proved too small.
///
/// A front is picked where errors flatter it, so errors there are larger than leaving out runs
/// shows. Later runs are placed near it, and revise its predictions. If the errors were right, the
/// mean square of those revisions would be the fall in the predictions' variance.
class Calibration {
 public:
  /// Call it after each fit.
  void revise(Surrogate& surrogate) const;
  /// Call it with each round's front.
  void remember(const Surrogate& surrogate, const std::vector<optimize::Design>& front);

 private:
  /// Before any widening: a row for each design, and a column for each criterion.
  struct Predictions {
    std::size_t runs = 0;
    std::vector<optimize::Design> designs;
    optimize::Dense values;
    optimize::Dense variances;
  };
  static Predictions predict(const Surrogate& surrogate, std::vector<optimize::Design> designs);

  std::vector<Predictions> rounds_;
};

}  // namespace ballast::analysis
