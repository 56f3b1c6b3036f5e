#pragma once

#include "ballast/analysis/front/choice.h"
#include "ballast/analysis/uq/estimator.h"

namespace ballast::analysis {

/// With probability boxes, a probability is the least that it can be.
double measure_of(const DesignStatistics& statistics, const Measure& measure);

/// A design whose uncertainty has been propagated. `statistics` must have outputs, and outlive it.
Appraisal appraise_propagated(const study::Study& study, const std::vector<Measure>& measures,
                              std::vector<double> coordinates, const DesignStatistics& statistics);

}  // namespace ballast::analysis
