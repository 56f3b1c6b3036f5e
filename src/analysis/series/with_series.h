#pragma once

#include <vector>

#include "ballast/analysis/run_study.h"

namespace ballast::analysis {

/// As `run_study`, and then finds the band of each of the model's series: at the study's one
/// design, at each compared design, or at a front's ends and knee.
Result run_study_with_series(const study::Study& study, Context& context,
                             const std::vector<evaluate::SeriesOutput>& series);

/// How many runs that adds to those of `plan_study`, at most, if the model has a series.
std::size_t plan_series(const study::Study& study);

}  // namespace ballast::analysis
