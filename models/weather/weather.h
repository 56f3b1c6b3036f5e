#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/text/error.h"

namespace ballast::models {

struct Location {
  double latitude_deg = 0;   ///< north is positive
  double longitude_deg = 0;  ///< east is positive
};

/// Hourly means over whole years of kHoursPerYear, from 1 January 00:00 in local standard time.
struct Weather {
  std::string source;  ///< the file or the site, for messages
  std::optional<Location> location;
  std::optional<double> utc_offset_h;

  std::vector<double> irradiance;   ///< W/m², global, on a horizontal plane unless `in_plane`
  std::vector<double> diffuse;      ///< W/m², its diffuse part; empty if unknown
  std::vector<double> temperature;  ///< °C
  std::vector<double> wind_speed;   ///< m/s at `wind_height_m`; empty if unknown

  double wind_height_m = 10;
  /// The provider has already tilted the irradiance.
  bool in_plane = false;
  /// The time within each hour at which the sun's position is taken.
  double sample_offset_h = 0.5;

  std::size_t years() const { return temperature.size() / kHoursPerYear; }
  /// kWh/m² a year.
  double irradiation() const;
  double mean_temperature() const;
};

/// Reads EPW, TMY3, PVGIS, NSRDB, NASA POWER, Renewables.ninja or a plain table, told apart by
/// content. A table of twelve months is made into a year by the generator. Throws InputError.
Weather read_weather(const std::filesystem::path& path, const Warn& warn);

/// As `read_weather`, for a file that needs to hold only wind speeds.
Weather read_wind(const std::filesystem::path& path, const Warn& warn);

}  // namespace ballast::models
