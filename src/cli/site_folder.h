#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/climate/groups.h"

namespace ballast::cli {

struct SiteFolder {
  std::vector<analysis::Site> sites;
  /// Why each file that is not among the sites could not be read.
  std::vector<std::string> skipped;
  std::vector<std::string> warnings;
};

/// Reads every file under `folder` as a weather file, in the order of their names. Hidden files and
/// the results of an earlier run are passed over.
SiteFolder read_sites(const std::filesystem::path& folder, int threads);

/// Leaves out, and names, the sites that lack one of the quantities.
void keep_sites_with(const std::vector<analysis::ClimateQuantity>& quantities, SiteFolder& folder);

}  // namespace ballast::cli
