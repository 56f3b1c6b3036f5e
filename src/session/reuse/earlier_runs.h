#pragma once

#include "ballast/analysis/context.h"
#include "ballast/session/session.h"

namespace ballast::session {

/// The runs that a surrogate study starts from: with `reuses`, those in the cache that are still
/// valid, and then those of the study's table. Without it, a note says how many the cache has.
///
/// The cached ones are pinned, by a note in the cache, when a study first starts. It then takes the
/// same ones when it is resumed, and not its own as well. `settings` are those of --set.
std::vector<analysis::EarlierRun> find_earlier_runs(Session& session, bool reuses,
                                                    const std::vector<std::string>& settings);

}  // namespace ballast::session
