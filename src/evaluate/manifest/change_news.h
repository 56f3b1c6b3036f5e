#pragma once

// What the user hears when the model is no longer as it was.

#include <string>
#include <vector>

#include "ballast/evaluate/simulator/run_store.h"

namespace ballast::evaluate {

/// Says why a cached run is made again, or warns of what it is used in spite of.
void report_changes(ModelState& state, const CachedRun& run, bool is_used);

/// Before the first run is made, names the files in keys that differ from the last time.
void report_changed_inputs(ModelState& state);

/// A study that came whole from an older or imported cache has no last time, so this becomes it.
void remember_first_inputs(ModelState& state);

}  // namespace ballast::evaluate
