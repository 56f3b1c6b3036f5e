#pragma once

#include "ballast/analysis/run_study.h"

namespace ballast::analysis {

/// The study of one step of its <sweep>: the variable is fixed, and the <sweep> is gone.
study::Study study_at_step(const study::Study& study, std::size_t step);

/// Repeats the study at each value. A step at which the model fails leaves a gap.
Result sweep(const study::Study& study, Context& context);

/// For the study at one step: why it is not run, if a <require> leaves it no design.
std::optional<std::string> why_step_is_skipped(const study::Study& step);

}  // namespace ballast::analysis
