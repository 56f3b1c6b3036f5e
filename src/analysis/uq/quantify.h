#pragma once

#include <vector>

#include "ballast/analysis/uq/quantification.h"

namespace ballast::analysis {

/// Runs the study's <uq> at its nominal design. On evaluate::Stopped, or with too small a budget,
/// it returns the results of the runs so far. Throws evaluate::ModelError if too many runs fail.
Quantification quantify(const study::Study& study, Context& context, Detail detail = Detail::full);

/// The same for runs that were made elsewhere, at the rows of `germs`.
Quantification quantify_runs(const study::Study& study,
                             const std::vector<evaluate::Output>& outputs, const uq::Matrix& germs,
                             DesignRuns runs, const Warn& warn);

}  // namespace ballast::analysis
