#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/climate/groups.h"
#include "ballast/text/columns.h"

namespace ballast::report {

struct SizedSite {
  std::vector<double> values;  ///< NaN if it could not be sized
  std::string remark;
};

struct ClimateResults {
  std::vector<analysis::Site> sites;
  std::vector<analysis::ClimateQuantity> by;
  analysis::Climates climates;
  /// The names of the sizing's outputs, and their values at each group's representative.
  std::vector<std::string> size_names;
  std::vector<SizedSite> sizes;
  /// Why each file that was left out could not be used.
  std::vector<std::string> skipped;
  std::vector<std::string> warnings;
};

/// NaN if there are no days.
double yearly_mean(const std::vector<double>& days);

/// A header, then a row for each cluster, rounded for people.
text::TextRows cluster_rows(const ClimateResults& results);

/// One sentence on how the clusters were found.
std::string describe_method(const ClimateResults& results);

std::string climate_page(const ClimateResults& results);

inline constexpr std::array<std::string_view, 4> kClimateFiles = {"sites.csv", "clusters.csv",
                                                                  "trials.csv", "climate.html"};

/// Writes kClimateFiles. Throws SystemError.
void write_climate_results(const ClimateResults& results, const std::filesystem::path& folder);

/// Whether a file is one that `write_climate_results` wrote.
bool is_climate_result(const std::filesystem::path& file);

}  // namespace ballast::report
