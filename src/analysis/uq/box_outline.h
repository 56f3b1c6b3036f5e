#pragma once

#include <vector>

namespace ballast::analysis {

/// An output's probability box at one design. It is empty where there is none.
struct BoxOutline {
  /// The lower and upper bounds of the quantiles at 1%, 2%, ... 99%.
  std::vector<double> lower;
  std::vector<double> upper;
  /// By Variables::uncertain; see uq::ProbabilityBox::epistemic_indices.
  std::vector<double> epistemic_total;
  std::vector<double> epistemic_sd_total;  ///< the same for the sd
};

}  // namespace ballast::analysis
