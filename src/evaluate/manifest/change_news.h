#pragma once

// The messages that tell the user that the model has changed.

#include <string>
#include <vector>

#include "ballast/evaluate/simulator/run_store.h"

namespace ballast::evaluate {

/// Says why a cached run is made again, or warns that it is used despite a change.
void report_changes(ModelState& state, const CachedRun& run, bool is_used);

/// Before the first run is made, names the files in keys that differ from the last time.
void report_changed_inputs(ModelState& state);

/// An older or imported cache has no record of the files, so this records them as they are now.
void remember_first_inputs(ModelState& state);

}  // namespace ballast::evaluate
