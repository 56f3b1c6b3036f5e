#pragma once

#include "ballast/analysis/front/budget.h"
#include "ballast/analysis/front/front.h"

namespace ballast::analysis {

/// The runs that the study's references take. Throws InputError if its <uq> cannot give their
/// statistics. It makes no run.
std::size_t plan_references(const study::Study& study, Context& context);

/// Runs the study's references, and adds them to a finished `front`. They come after the search, so
/// that adding one changes none of its runs.
void add_references(const study::Study& study, Budget& budget, Front& front);

}  // namespace ballast::analysis
