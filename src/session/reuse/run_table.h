#pragma once

#include "ballast/session/reuse/run_locator.h"

namespace ballast::session {

/// The rows of the table that `earlier-runs` names, apart from those that `locator` has kept
/// already. Outputs that are formulas are worked out anew. Throws InputError.
std::vector<analysis::EarlierRun> read_run_table(const study::Study& study,
                                                 const evaluate::Model& model, RunLocator& locator,
                                                 const Warn& warn);

}  // namespace ballast::session
