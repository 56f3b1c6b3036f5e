#pragma once

#include <vector>

#include "ballast/analysis/series/common_grid.h"
#include "ballast/analysis/series/series_band.h"
#include "ballast/study/study.h"
#include "ballast/uq/chaos/resampler.h"
#include "ballast/uq/fitting/regression.h"

namespace ballast::analysis {

/// Above this share of the variance, a fit's error makes the runs themselves the better guide.
constexpr double kLargestSeriesError = 0.1;

/// The statistics of the runs themselves at each time.
std::vector<SeriesPoint> count_series(const CommonGrid& grid, int threads);

/// The statistics and Sobol' indices of an expansion at each time. `germs` has a row for each run.
/// Throws uq::Underdetermined.
///
/// All times share one set of terms, so that the design matrix is factored once. Where `options`
/// leave the terms open, they are those that fits at a few times choose: first at evenly spaced
/// ones, then at those that are fitted worst.
std::vector<SeriesPoint> fit_series(const CommonGrid& grid, const study::Study& study,
                                    const uq::Resampler& resampler, const uq::Matrix& germs,
                                    const uq::RegressionOptions& options, int threads);

}  // namespace ballast::analysis
