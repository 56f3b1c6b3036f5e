// A load made of appliances that start at random hours: Lujano-Rojas et al. (2024), section 2.6.

#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace ballast::models {

/// It runs once a day, starting in any hour from `earliest` to `latest`. These count from 1, and
/// run past midnight if `latest` is the smaller.
struct Appliance {
  int hours = 0;
  double watts = 0;
  int earliest = 1;
  int latest = 24;
};

/// The paper's table 2.
std::vector<Appliance> village_appliances();

/// Reads the columns name, hours, watts, earliest and latest. Throws InputError with the line.
std::vector<Appliance> read_appliances(const std::filesystem::path& path);

/// In kW. A run that passes midnight ends in the first hours of its own day, so that every day
/// takes the same energy.
std::vector<double> appliance_load(const std::vector<Appliance>& appliances, std::size_t days,
                                   std::uint32_t scenario);

}  // namespace ballast::models
