#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "ballast/models/weather/weather.h"

namespace ballast::models {

using Monthly = std::array<double, 12>;

struct MonthlyClimate {
  Location location;
  double utc_offset_h = 0;
  Monthly irradiation_kwh;  ///< per m² of horizontal plane, the month's total
  Monthly temperature_c;
  std::optional<Monthly> wind_speed;  ///< m/s at 10 m
};

/// A year with spells of cloud, cold and wind, whose months have exactly the given figures.
/// The same figures always give the same year.
Weather generate_weather(const MonthlyClimate& climate);

/// What reaches the top of the atmosphere over each month, in kWh/m²: more than any site can have.
Monthly extraterrestrial_irradiation(double latitude_deg);

/// The sites whose monthly figures are built in. Brussels is the first.
std::span<const std::string_view> site_names();
MonthlyClimate site_climate(std::size_t site);

}  // namespace ballast::models
