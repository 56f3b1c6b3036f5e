#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ballast/models/weather/reading/headings.h"
#include "ballast/models/weather/weather.h"

namespace ballast::models {

/// A weather file of any format as one table, with the file's metadata.
struct WeatherSheet {
  text::Table table;
  std::optional<double> latitude_deg;
  std::optional<double> longitude_deg;
  std::optional<double> clock_offset_h;  ///< of the rows' times, from UTC
  std::optional<double> local_offset_h;  ///< of the site's standard time
  std::optional<double> sample_offset_h;
  std::optional<double> slope_deg;  ///< of the plane, where the irradiance is not horizontal
  double wind_height_m = 10;
  std::string irradiance_unit;  ///< where the headings do not give it
  std::string preamble;
  /// PVGIS's EPW files name a zone, but their rows are up to an hour off it, by version and site.
  bool has_loose_clock = false;
};

/// `known` lists the headings by which a table's header is found.
WeatherSheet parse_weather_sheet(std::string_view text, const std::string& file,
                                 const std::vector<std::string_view>& known,
                                 const text::TableOptions& options = {});

}  // namespace ballast::models
