#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/climate/groups.h"

namespace ballast::climate {

struct SiteFolder {
  std::vector<Site> sites;
  /// Why each file that is not among the sites could not be read.
  std::vector<std::string> skipped;
  std::vector<std::string> warnings;
};

/// Reads every file under `folder` as a weather file, in the order of their names. Hidden files and
/// the results of an earlier run are ignored. `progress` is called by one thread at a time.
SiteFolder read_sites(const std::filesystem::path& folder, int threads,
                      const cluster::GridProgress& progress);

/// Sun, and wind too if most sites have it.
std::vector<ClimateQuantity> usual_quantities(const std::vector<Site>& sites);

/// Leaves out, and names, the sites that lack one of the quantities.
void keep_sites_with(const std::vector<ClimateQuantity>& quantities, SiteFolder& folder);

}  // namespace ballast::climate
