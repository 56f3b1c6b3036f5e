#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/climate/groups.h"
#include "ballast/text/columns.h"

namespace ballast::climate {

struct SizedSite {
  std::vector<double> values;  ///< NaN if it could not be sized
  std::string remark;
};

struct ClimateResults {
  std::vector<Site> sites;
  std::vector<ClimateQuantity> by;
  Climates climates;
  /// The names of the sizing's outputs, and their values at each group's representative.
  std::vector<std::string> size_names;
  std::vector<SizedSite> sizes;
  /// Why each file that was left out could not be used.
  std::vector<std::string> skipped;
  std::vector<std::string> warnings;
  /// By site; empty unless every site was sized.
  std::vector<SizedSite> site_sizes;
};

/// NaN if there are no days.
double yearly_mean(const std::vector<double>& days);

/// The outputs of the sizing that people are shown, with their headings.
inline constexpr std::array<std::pair<const char*, const char*>, 7> kShownSizes = {
    {{"pv_kw", "PV kW"},
     {"wind_kw", "Wind kW"},
     {"electrolyser_kw", "Electrolyser kW"},
     {"fuel_cell_kw", "Fuel cell kW"},
     {"battery_kwh", "Battery kWh"},
     {"tank_kg", "Tank kg"},
     {"annual_cost", "USD/year"}}};

/// A header, then a row for each cluster, rounded for people.
text::TextRows cluster_rows(const ClimateResults& results);

/// One sentence on how the clusters were found.
std::string describe_method(const ClimateResults& results);

/// Why the clusters or their sizes may not be reliable.
std::vector<std::string> climate_warnings(const ClimateResults& results, std::size_t min_clusters);

std::string climate_page(const ClimateResults& results);

inline constexpr std::array<std::string_view, 4> kClimateFiles = {"sites.csv", "clusters.csv",
                                                                  "trials.csv", "climate.html"};

/// Makes the folder. Throws InputError if the results would replace a file of the user's.
void prepare_results_folder(const std::filesystem::path& folder);

/// Writes kClimateFiles. Throws SystemError.
void write_climate_results(const ClimateResults& results, const std::filesystem::path& folder);

/// Whether a file is one that `write_climate_results` wrote.
bool is_climate_result(const std::filesystem::path& file);

}  // namespace ballast::climate
