#pragma once

#include <vector>

#include "ballast/analysis/front/front.h"
#include "ballast/uq/statistics/crossings.h"

namespace ballast::analysis {

/// What <compare> found.
struct ComparedDesigns {
  /// Its `designs` are those of the study's file, in that order, and none if the study stopped
  /// early. `compared` lists those that have statistics, and `ends` the best of them for each goal.
  Front table;
  std::size_t runs = 0;

  /// Where the distributions of one output cross, for two of the designs.
  struct Crossing {
    std::size_t output = 0;
    std::size_t better_below = 0;  ///< the design that is likelier to meet a lower limit
    std::size_t better_above = 0;
    double value = 0;
    double probability = 0;  ///< that the output is at most `value`, for both
  };
  std::vector<Crossing> crossings;
};

/// Runs the study's <compare>. Throws evaluate::ModelError if too many runs fail at every design.
ComparedDesigns compare_designs(const study::Study& study, Context& context);

}  // namespace ballast::analysis
