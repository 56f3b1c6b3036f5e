#include "ballast/models/weather/demand.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/models/weather/noise.h"
#include "ballast/models/weather/reading/hourly.h"
#include "ballast/models/weather/reading/meter.h"
#include "ballast/models/weather/reading/series_sheet.h"
#include "ballast/models/weather/reading/series_unit.h"

namespace ballast::models {
namespace {

using DayShape = std::array<double, kHoursPerDay>;

std::vector<std::string_view> demand_headings(DemandKind kind) {
  if (kind == DemandKind::space_heat) return {"spaceheat", "spaceheating", "heating", "heat"};
  if (kind == DemandKind::hydrogen) return {"hydrogen", "hydrogendemand", "h2"};
  if (kind == DemandKind::hot_water) return {"hotwater", "dhw", "domestichotwater"};
  return {"load", "totalelectricity", "electricity", "demand", "consumption", "power"};
}

/// A daily shape times `season(day)`, with noise, scaled to a yearly total.
template <typename Season>
std::vector<double> shaped_year(const DayShape& shape, Season season, Noise noise, double spread,
                                double total_kwh) {
  std::vector<double> power(kHoursPerYear);
  for (std::size_t day = 0; day < kDaysPerYear; ++day) {
    const double level = season(day);
    for (std::size_t hour = 0; hour < kHoursPerDay; ++hour)
      power[day * kHoursPerDay + hour] = level * shape[hour] * (1 + spread * noise.next());
  }
  const double scale = total_kwh / kHoursPerYear / mean_of(power);
  for (double& value : power) value *= scale;
  return power;
}

}  // namespace

Demand read_demand(const std::filesystem::path& path, DemandKind kind, const Warn& warn) {
  const std::vector<std::string_view> names = demand_headings(kind);
  const std::string_view rate = kind == DemandKind::hydrogen ? "kg/h" : "kW";
  auto [table, preamble, column] =
      read_series_sheet(path, names, "the demand", fmt::format("{} ({})", names[0], rate));
  const Timeline timeline = read_timeline(table, column, warn);
  const std::string_view amount = kind == DemandKind::hydrogen ? "kg" : "kWh";
  const auto unit = kind == DemandKind::shape
                        ? std::nullopt
                        : stated_unit(table, preamble, column, {rate, amount}, warn);
  if (is_cumulative(table, column)) {
    const Place place = table.place(table.rows[0]);
    if (kind != DemandKind::shape && !(unit && unit->measures_same_as(unit_named(amount)))) {
      throw InputError(
          place,
          fmt::format("the values keep rising from here, as a meter's readings do; if they are, "
                      "name their unit in the heading, as in \"meter ({})\"",
                      amount));
    }
    take_differences(table, timeline, column);
    warn(
        located(place, "the values keep rising from here, so they are read as a cumulative meter"));
  }
  const Measure measure{.name = "demand",
                        .unit = rate,
                        .max = 1e9,
                        .missing_from = HUGE_VAL,
                        .factor = unit ? factor_to_rate(*unit, rate, timeline.step_minutes) : 1};
  return {hourly_means(table, timeline, column, measure, warn), timeline.utc_offset_h};
}

std::vector<double> dwelling_electricity(double latitude_deg) {
  // The hourly means and the seasonal swing of RHEIA's Brussels dwelling, from NREL data.
  constexpr DayShape kShape{0.32, 0.30, 0.29, 0.29, 0.31, 0.36, 0.45, 0.48, 0.45, 0.42, 0.43, 0.41,
                            0.39, 0.37, 0.38, 0.42, 0.52, 0.63, 0.69, 0.73, 0.73, 0.64, 0.52, 0.40};
  const double swing = latitude_deg < 0 ? -0.25 : 0.25;
  const auto season = [&](std::size_t day) {
    return 1 +
           swing * std::cos(2 * std::numbers::pi * (static_cast<double>(day) - 12) / kDaysPerYear);
  };
  return shaped_year(kShape, season, Noise(6, 0.6), 0.08, 4000);
}

std::vector<double> dwelling_hot_water() {
  constexpr DayShape kShape{1, 0.5, 0.3, 0.3, 0.6, 2, 6, 9, 8, 6.5, 5.5, 4.5,
                            4, 3.5, 3,   3,   3.5, 5, 6, 7, 6, 5.5, 4,   2.5};
  return shaped_year(
      kShape, [](std::size_t) { return 1.0; }, Noise(7, 0.3), 0.2, 2600);
}

std::vector<double> HeatingCurve::power_kw() const {
  std::vector<double> power = signed_kw;
  for (double& value : power) value = std::max(value, 0.0);
  return power;
}

HeatingCurve dwelling_heating_curve(std::span<const double> temperature) {
  constexpr double kBalanceCelsius = 15.5;  // above it, the dwelling's own gains keep it warm
  constexpr double kLossKwPerKelvin = 0.205;
  constexpr double kLagHours = 4;
  // The thermostat is set back at night, and the morning makes up for it: the hourly factors of
  // BDEW's standard profile for a single-family house on a day of frost, rounded.
  constexpr DayShape kShape{0.55, 0.55, 0.6, 0.6, 0.75, 1.1, 1.4, 1.3, 1.25, 1.2, 1.1, 1.1,
                            1.05, 1.05, 1.1, 1.1, 1.15, 1.2, 1.2, 1.2, 1.15, 1.0, 0.7, 0.6};
  HeatingCurve curve;
  double felt = temperature.empty() ? 0 : temperature[0];
  for (std::size_t hour = 0; hour < temperature.size(); ++hour) {
    felt += (temperature[hour] - felt) / kLagHours;
    curve.kw_per_kelvin.push_back(kLossKwPerKelvin * kShape[hour % kHoursPerDay]);
    curve.signed_kw.push_back(curve.kw_per_kelvin.back() * (kBalanceCelsius - felt));
  }
  return curve;
}

std::vector<double> dwelling_space_heat(std::span<const double> temperature) {
  return dwelling_heating_curve(temperature).power_kw();
}

}  // namespace ballast::models
