#pragma once

#include <cmath>
#include <vector>

#include "ballast/evaluate/series.h"
#include "ballast/uq/chaos/sobol_indices.h"

namespace ballast::analysis {

/// How a series varies at one time.
struct SeriesPoint {
  double at = 0;
  double mean = 0;
  double sd = 0;
  double q05 = 0;
  double q50 = 0;
  double q95 = 0;
  double loo = NAN;  ///< NaN without a fit
  /// Of each input, then each group, then a random simulator's noise. Empty without a fit.
  std::vector<uq::SobolIndex> indices;
};

/// One series at one design.
struct SeriesBand {
  evaluate::SeriesOutput output;
  std::size_t design = 1;  ///< as the result files number it
  std::size_t runs = 0;
  bool is_dated = false;
  std::vector<SeriesPoint> points;
};

}  // namespace ballast::analysis
