#pragma once

#include <vector>

#include "ballast/analysis/front/problem.h"

namespace ballast::analysis {

/// A surrogate works with variances, so an output whose square would overflow or underflow is
/// fitted in a unit of its own size. Every other output's unit is 1.
class OutputUnits {
 public:
  /// Takes the units from the first batch in which a run succeeds, and then restates the limits of
  /// `problem` in them.
  void apply(std::vector<evaluate::Outcome>& outcomes, Problem& problem);
  /// Brings the results back to the outputs' own units.
  void undo(Front& front) const;
  bool changes_any() const;

 private:
  std::vector<double> units_;
};

}  // namespace ballast::analysis
