#pragma once

#include <vector>

#include "ballast/climate/results.h"
#include "ballast/models/system.h"

namespace ballast::climate {

/// Runs `system` on the weather of each group's representative, and fills `results.sizes`. All
/// groups use the same inputs and the same other files.
void size_representatives(const models::SystemSpec& system, const models::Files& shared_files,
                          const std::vector<double>& inputs, int threads, ClimateResults& results);

/// The same for every site, which fills `results.site_sizes` too. `progress` is called by one
/// thread at a time.
void size_every_site(const models::SystemSpec& system, const models::Files& shared_files,
                     const std::vector<double>& inputs, int threads,
                     const cluster::GridProgress& progress, ClimateResults& results);

}  // namespace ballast::climate
