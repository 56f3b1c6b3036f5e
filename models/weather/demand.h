#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::models {

/// Hourly mean power over whole years, from 1 January 00:00.
struct Demand {
  std::vector<double> power_kw;
  std::optional<double> utc_offset_h;  ///< of its clock, if the file says
};

enum class DemandKind { electricity, space_heat, hot_water, hydrogen, shape };

/// Reads the column that is named for `kind`, or the only column of numbers. It is in kW unless the
/// file states another unit of power, or one of energy for each step or for a meter's readings.
/// Hydrogen is in kg/h, or kg a step, and a `shape` in any unit. Throws InputError.
Demand read_demand(const std::filesystem::path& path, DemandKind kind, const Warn& warn);

/// A north-European dwelling's electricity, 4 MWh a year, in kW. South of the equator the seasons
/// are reversed.
std::vector<double> dwelling_electricity(double latitude_deg);

/// Its hot water, 2.6 MWh a year, in kW.
std::vector<double> dwelling_hot_water();

/// Space heating as it follows the air's temperature. In air that is warmer by t kelvins, an hour
/// needs `signed_kw - t * kw_per_kelvin`, if that is positive.
struct HeatingCurve {
  std::vector<double> signed_kw;
  std::vector<double> kw_per_kelvin;

  /// In the air as it is.
  std::vector<double> power_kw() const;
};

/// The dwelling's space heating, by degree hours.
HeatingCurve dwelling_heating_curve(std::span<const double> temperature);
/// The same in kW: about 10 MWh in the generated Brussels year.
std::vector<double> dwelling_space_heat(std::span<const double> temperature);

}  // namespace ballast::models
