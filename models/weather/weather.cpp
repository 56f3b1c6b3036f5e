#include "ballast/models/weather/weather.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/clock/site_clock.h"
#include "ballast/models/weather/clock/timestamp.h"
#include "ballast/models/weather/generator.h"
#include "ballast/models/weather/reading/formats.h"
#include "ballast/models/weather/reading/hourly.h"
#include "ballast/models/weather/reading/series_unit.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

using Headings = std::vector<std::string_view>;
const Headings kGlobalNames{"ghi",
                            "gh",
                            "allskysfcswdwn",
                            "swgdn",
                            "radiationsurface",
                            "irradiancesurface",
                            "solirr",
                            "globalhorizontalirradiance",
                            "globalhorizontalradiation",
                            "shortwaveradiation",
                            "globalirradiance",
                            "globalradiation",
                            "solarirradiance",
                            "solarradiation",
                            "irradiance",
                            "irradiation",
                            "radiation",
                            "solar",
                            "g"};
const Headings kDiffuseNames{"dhi", "gdh", "allskysfcswdiff", "diffuseradiation", "diffuse"};
/// The parts that add up to the irradiance on a provider's tilted plane.
const Headings kInPlaneNames{"gi", "gbi", "gdi", "gri", "irradiancedirect", "irradiancediffuse"};
const Headings kTemperatureNames{"temperature",
                                 "t2m",
                                 "tamb",
                                 "drybulb",
                                 "tempair",
                                 "airtemperature",
                                 "ambienttemperature",
                                 "drybulbtemperature",
                                 "temperature2m",
                                 "airtemp",
                                 "temp",
                                 "tair",
                                 "t"};
const Headings kWindNames{"windspeed", "ws10m", "wspd", "windspeed10m", "wind", "ws", "ws50m"};

Measure irradiance_measure(const WeatherSheet& sheet, std::size_t column, int step_minutes,
                           const Warn& warn) {
  auto unit = stated_unit(sheet.table, sheet.preamble, column, {"W/m2", "Wh/m2"}, warn);
  if (!unit) unit = text::parse_unit(sheet.irradiance_unit);
  const double factor = unit ? factor_to_rate(*unit, "W/m2", step_minutes) : 1;
  // Pyranometers read a little below zero at night. In joules, 9999 is an ordinary value.
  return {"irradiance", "W/m²", -50, 1800, std::max(9999.0, 1801 / factor), factor};
}

Measure temperature_measure(const WeatherSheet& sheet, std::size_t column, const Warn& warn) {
  const text::Unit to = unit_named("C");
  const text::Unit unit =
      stated_unit(sheet.table, sheet.preamble, column, {"C"}, warn).value_or(to);
  if (unit.offset != to.offset)
    return {"temperature", "°C", -90, 65, 999, unit.factor, unit.convert(0, to)};
  Measure celsius{"temperature", "°C", -90, 65, 99};
  // Kelvins without a unit must be refused, not treated as missing.
  const double first = sheet.table.find_number(sheet.table.rows[0], column).value_or(0);
  if (first > 180 && first < 340) celsius.missing_from = 999;
  return celsius;
}

Measure wind_measure(const WeatherSheet& sheet, std::size_t column, const Warn& warn) {
  const auto unit = stated_unit(sheet.table, sheet.preamble, column, {"m/s"}, warn);
  const double factor = unit ? unit->factor : 1;
  // Interpolation leaves some providers' calms a little below zero.
  return {"wind speed", "m/s", -1, 90, 99 / std::min(factor, 1.0), factor};
}

std::size_t require_column(const text::Table& table, const Headings& names, std::string_view what,
                           std::string_view heading) {
  if (const auto column = find_aliased(table, names)) return *column;
  throw InputError(table.place(table.header),
                   fmt::format("no column of {} {}; name one \"{}\"", what,
                               table.header.cells.empty()
                                   ? "is named, since the table has no row of headings"
                                   : "among " + text::excerpt(text::join(table.header.cells)),
                               heading));
}

void check_position(const WeatherSheet& sheet) {
  const auto check = [&](std::optional<double> value, std::string_view name, double min,
                         double max) {
    if (value && (*value < min || *value > max)) {
      throw InputError({sheet.table.file, 1},
                       fmt::format("the {}, {}, is not between {} and {}", name, *value, min, max));
    }
  };
  check(sheet.latitude_deg, "latitude", -90, 90);
  check(sheet.longitude_deg, "longitude", -180, 180);
  check(sheet.clock_offset_h, "time zone", -12, 14);
  check(sheet.local_offset_h, "time zone", -12, 14);
  check(sheet.wind_height_m, "height of the wind speeds", 1, 500);
}

bool lists_months(const text::Table& table) {
  return table.rows.size() == 12 && find_aliased(table, Headings{"month"}) &&
         !find_aliased(table, Headings{"day", "hour"});
}

Weather from_months(const WeatherSheet& sheet, bool wind_only, const Warn& warn) {
  const text::Table& table = sheet.table;
  const std::size_t month_column = require_column(table, {"month"}, "months", "month");
  for (std::size_t i = 0; i < 12; ++i) {
    const text::Record& row = table.rows[i];
    const auto month = month_named(row.cells[month_column]);
    if ((month ? *month : table.number(row, month_column)) != static_cast<double>(i + 1))
      throw InputError(table.place(row), "list the months from January to December");
  }
  const auto figures = [&](std::size_t column, const Measure& measure) {
    Monthly values{};
    for (std::size_t i = 0; i < 12; ++i) {
      values[i] = table.number(table.rows[i], column) * measure.factor + measure.offset;
      if (values[i] >= measure.min && values[i] <= measure.max) continue;
      throw InputError(table.place(table.rows[i]),
                       fmt::format("{} of {} {} is not between {} and {}", measure.name, values[i],
                                   measure.unit, measure.min, measure.max));
    }
    return values;
  };
  MonthlyClimate climate{};
  const auto wind = wind_only ? require_column(table, kWindNames, "wind speed", "wind speed (m/s)")
                              : find_aliased(table, kWindNames);
  if (wind) {
    Measure speed = wind_measure(sheet, *wind, warn);
    speed.min = 0;
    climate.wind_speed = figures(*wind, speed);
  }
  if (wind_only) return generate_weather(climate);

  if (!sheet.latitude_deg) {
    throw InputError({table.file, 1},
                     "monthly figures need the site's latitude; put a line such as "
                     "\"Latitude: 50.85\" above the table");
  }
  climate.location = {*sheet.latitude_deg, sheet.longitude_deg.value_or(0)};
  climate.utc_offset_h = sheet.longitude_deg && sheet.clock_offset_h
                             ? *sheet.clock_offset_h
                             : std::round(climate.location.longitude_deg / 15);
  const std::size_t air =
      require_column(table, kTemperatureNames, "temperature", "temperature (C)");
  climate.temperature_c = figures(air, temperature_measure(sheet, air, warn));
  const std::size_t sun =
      require_column(table, kGlobalNames, "irradiation", "irradiation (kWh/m2)");
  const text::Unit monthly = unit_named("kWh/m2");
  const text::Unit unit =
      stated_unit(table, sheet.preamble, sun, {"kWh/m2", "kWh/m2/day"}, warn).value_or(monthly);
  const bool daily = !unit.measures_same_as(monthly);
  climate.irradiation_kwh =
      figures(sun, {"irradiation", "kWh/m²", 0, 400, 0,
                    unit.convert(1, daily ? unit_named("kWh/m2/day") : monthly)});
  const Monthly most = extraterrestrial_irradiation(*sheet.latitude_deg);
  for (std::size_t i = 0; i < 12; ++i) {
    double& total = climate.irradiation_kwh[i];
    if (daily) total *= static_cast<double>(days_in_month(i));
    if (total <= 0.9 * most[i] + 1) continue;
    throw InputError(table.place(table.rows[i]),
                     fmt::format("{:.0f} kWh/m² is more than a cloudless month gives at latitude "
                                 "{}; south of the equator, the latitude is negative",
                                 total, *sheet.latitude_deg));
  }
  return generate_weather(climate);
}

/// Hourly means of a quantity that cannot be negative.
std::vector<double> hourly_amounts(const WeatherSheet& sheet, const Timeline& timeline,
                                   std::size_t column, const Measure& measure, const Warn& warn) {
  std::vector<double> values = hourly_means(sheet.table, timeline, column, measure, warn);
  for (double& value : values) value = value > 0 ? value : 0;
  return values;
}

/// Most models can do without the wind and the diffuse part, so an error in one affects only that
/// series.
std::vector<double> optional_amounts(const WeatherSheet& sheet, const Timeline& timeline,
                                     std::size_t column, const std::function<Measure()>& measure,
                                     const Warn& warn) try {
  const Measure stated = measure();
  if (is_blank_column(sheet.table, column, stated)) return {};
  return hourly_amounts(sheet, timeline, column, stated, warn);
} catch (const InputError& error) {
  warn(fmt::format("{}. Until then, that column is ignored", error.what()));
  return {};
}

void read_sun(const WeatherSheet& sheet, const Timeline& timeline,
              const std::vector<std::size_t>& parts, Weather& weather, const Warn& warn) {
  const auto measure = [&](std::size_t column) {
    return irradiance_measure(sheet, column, timeline.step_minutes, warn);
  };
  weather.irradiance.resize(timeline.years * kHoursPerYear);
  for (const std::size_t part : parts) {
    std::ranges::transform(weather.irradiance,
                           hourly_amounts(sheet, timeline, part, measure(part), warn),
                           weather.irradiance.begin(), std::plus{});
  }
  if (const auto diffuse = find_aliased(sheet.table, kDiffuseNames))
    weather.diffuse = optional_amounts(
        sheet, timeline, *diffuse, [&] { return measure(*diffuse); }, warn);
}

Weather from_hours(const WeatherSheet& sheet, bool wind_only, const Warn& warn) {
  const text::Table& table = sheet.table;
  Weather weather;
  if (sheet.latitude_deg && sheet.longitude_deg)
    weather.location = {*sheet.latitude_deg, *sheet.longitude_deg};
  const auto wind = wind_only ? require_column(table, kWindNames, "wind speed", "wind speed (m/s)")
                              : find_aliased(table, kWindNames);
  std::vector<std::size_t> sun;
  if (!wind_only && !find_aliased(table, kGlobalNames)) {
    for (const std::string_view name : kInPlaneNames) {
      if (const auto part = find_aliased(table, {&name, 1})) sun.push_back(*part);
      if (name == "gi" && !sun.empty()) break;
    }
    weather.in_plane = !sun.empty() && sheet.slope_deg != 0.0;
  }
  if (!wind_only && sun.empty())
    sun = {require_column(table, kGlobalNames, "irradiance", "ghi (W/m2)")};

  const Timeline timeline = read_timeline(table, wind_only ? wind.value_or(0) : sun[0], warn);
  if (!wind_only) {
    const std::size_t air =
        require_column(table, kTemperatureNames, "temperature", "temperature (C)");
    read_sun(sheet, timeline, sun, weather, warn);
    weather.temperature =
        hourly_means(table, timeline, air, temperature_measure(sheet, air, warn), warn);
  }
  if (wind) {
    const auto measure = [&, column = *wind] { return wind_measure(sheet, column, warn); };
    weather.wind_speed = wind_only ? hourly_amounts(sheet, timeline, *wind, measure(), warn)
                                   : optional_amounts(sheet, timeline, *wind, measure, warn);
  }
  put_on_site_clock(sheet, timeline, weather, warn);
  return weather;
}

Weather read_any_weather(const std::filesystem::path& path, bool wind_only, const Warn& warn) {
  Headings known = time_headings();
  for (const Headings* names :
       {&kGlobalNames, &kDiffuseNames, &kInPlaneNames, &kTemperatureNames, &kWindNames})
    known.insert(known.end(), names->begin(), names->end());
  const auto [content, options] = read_sheet_text(path, known);
  const WeatherSheet sheet = parse_weather_sheet(content, path.string(), known, options);
  check_position(sheet);
  Weather weather = lists_months(sheet.table) ? from_months(sheet, wind_only, warn)
                                              : from_hours(sheet, wind_only, warn);
  weather.source = path.string();
  const auto wind = find_aliased(sheet.table, kWindNames);
  const bool at_50_m = wind && heading_name(sheet.table.header.cells[*wind]) == "ws50m";
  weather.wind_height_m = at_50_m ? 50 : sheet.wind_height_m;
  return weather;
}

}  // namespace

double Weather::irradiation() const { return mean_of(irradiance) * kHoursPerYear / 1000; }

double Weather::mean_temperature() const { return mean_of(temperature); }

Weather read_weather(const std::filesystem::path& path, const Warn& warn) {
  constexpr double kLeastIrradiation = 300;  // kWh/m²; Svalbard has twice that
  Weather weather = read_any_weather(path, false, warn);
  if (weather.in_plane) {
    warn(located({weather.source},
                 "its irradiance is on the provider's tilted plane, and is used as it is"));
  }
  if (weather.irradiation() > 0 && weather.irradiation() < kLeastIrradiation) {
    warn(located({weather.source},
                 fmt::format("{:.3g} kWh/m² a year is less sun than any place has; if the unit is "
                             "kW/m2, or kWh/m2/day for months, name it in the heading",
                             weather.irradiation())));
  }
  return weather;
}

Weather read_wind(const std::filesystem::path& path, const Warn& warn) {
  return read_any_weather(path, true, warn);
}

}  // namespace ballast::models
