// Groups sites by climate: Shim (2023), sections 3.2.1 and 3.2.2.

#pragma once

#include <array>
#include <filesystem>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/climate/cluster/grid_search.h"

namespace ballast::climate {

enum ClimateQuantity { kSun, kWind, kTemperature };
inline constexpr std::array kClimateQuantities = {kSun, kWind, kTemperature};
inline constexpr std::array<std::string_view, 3> kClimateQuantityNames = {"sun", "wind",
                                                                          "temperature"};
/// By cluster::Metric.
inline constexpr std::array<std::string_view, 3> kMetricNames = {"euclidean", "manhattan",
                                                                 "chebyshev"};

/// Daily means through a year, by ClimateQuantity: W/m², m/s at 10 m and °C. Empty if unknown.
using DailyClimate = std::array<std::vector<double>, kClimateQuantities.size()>;

struct Site {
  std::string name;
  std::filesystem::path file;
  double latitude_deg = std::numeric_limits<double>::quiet_NaN();
  double longitude_deg = std::numeric_limits<double>::quiet_NaN();
  DailyClimate daily;
};

struct ClimateGroup {
  std::vector<std::size_t> sites;
  /// The member whose climate is nearest to the group's mean.
  std::size_t representative = 0;
  DailyClimate mean;
};

struct Climates {
  cluster::Clustering clustering;
  std::vector<ClimateGroup> groups;
  /// Each site's own group, or for a site in none, the one whose mean is nearest.
  std::vector<std::size_t> nearest_group;
  /// Each site's silhouette in the embedding; NaN for a site in no group.
  std::vector<double> silhouettes;
};

/// Every site must have each quantity in `by`. Each is divided by its standard deviation over all
/// days and sites, so that its unit does not decide its weight.
Climates group_climates(const std::vector<Site>& sites, const std::vector<ClimateQuantity>& by,
                        const cluster::Grid& grid, int threads,
                        const cluster::GridProgress& progress);

}  // namespace ballast::climate
