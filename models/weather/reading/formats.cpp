#include "ballast/models/weather/reading/formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "ballast/models/weather/clock/time_zone.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

std::optional<double> stated(std::string_view preamble,
                             std::initializer_list<std::string_view> keys) {
  return stated_number(preamble, {keys.begin(), keys.size()});
}

std::optional<double> number_in(const text::Record& record, std::size_t cell) {
  if (cell >= record.cells.size()) return std::nullopt;
  return bare_number(record.cells[cell]);
}

/// The separator of an EPW file, which a spreadsheet may have changed; nothing for other files.
std::optional<char> epw_separator(std::string_view text) {
  constexpr std::string_view kLastHeading = "data periods";
  const std::string top = text::lower(text.substr(0, 1 << 15));
  const std::size_t at = top.find(kLastHeading);
  if (at == std::string::npos || top.find("location") > at) return std::nullopt;
  const std::size_t next = top.find_first_of(",;\t|", at);
  return next == std::string::npos ? std::nullopt : std::optional(top[next]);
}

/// EnergyPlus's Auxiliary Programs, "EnergyPlus Weather File (EPW) Data Dictionary".
WeatherSheet parse_epw(std::string_view text, const std::string& file, char separator) {
  constexpr std::size_t kMonth = 1, kDay = 2, kHour = 3;
  constexpr std::size_t kDryBulb = 6, kGlobal = 13, kDiffuse = 15, kWindSpeed = 21;
  WeatherSheet sheet{.table = {.file = file, .separator = ';'}};
  sheet.table.header.cells = {"time", "temperature", "ghi", "dhi", "wind speed"};
  bool in_data = false, decimal_comma = false;
  int rows_per_hour = 1, rows_this_hour = 0;
  std::optional<double> last_hour;
  for (text::Record& record : text::split_records(text, separator)) {
    std::vector<std::string>& cells = record.cells;
    if (in_data) {
      const auto month = number_in(record, kMonth), day = number_in(record, kDay);
      const auto hour = number_in(record, kHour);
      if (!month || !day || !hour || cells.size() <= kWindSpeed) {
        throw InputError({file, record.line},
                         "this is not a row of an EPW file, which starts with year, month, day "
                         "and hour and has 35 fields");
      }
      rows_this_hour = hour == last_hour ? rows_this_hour + 1 : 0;
      last_hour = hour;
      decimal_comma = decimal_comma || cells[kDryBulb].find(',') != std::string::npos;
      sheet.table.rows.push_back(
          {record.line,
           {fmt::format("2000-{}-{} {}:{}", *month, *day, *hour - 1,
                        rows_this_hour % rows_per_hour * 60 / rows_per_hour),
            cells[kDryBulb], cells[kGlobal], cells[kDiffuse], cells[kWindSpeed]}});
    } else if (text::equal_ignoring_case(cells[0], "location")) {
      sheet.latitude_deg = number_in(record, 6);
      sheet.longitude_deg = number_in(record, 7);
      sheet.clock_offset_h = sheet.local_offset_h = number_in(record, 8);
      sheet.has_loose_clock = cells.size() > 4 && cells[1] == "unknown" && cells[4] == "ECMWF/ERA";
    } else if (text::equal_ignoring_case(cells[0], "data periods")) {
      rows_per_hour = static_cast<int>(std::clamp(number_in(record, 2).value_or(1), 1.0, 60.0));
      sheet.table.header.line = record.line;
      in_data = true;
    } else if (const auto offset = stated(text::join(cells, ";"), {"irradiance time offset"})) {
      sheet.has_loose_clock = true;
      sheet.sample_offset_h = 1 + *offset;
    }
  }
  if (sheet.table.rows.empty()) throw InputError({file}, "it holds no rows of data");
  sheet.table.styles.assign(sheet.table.header.cells.size(), {decimal_comma ? ',' : '.'});
  return sheet;
}

WeatherSheet parse_pvgis_json(std::string_view text, const std::string& file) {
  using Json = nlohmann::json;
  Json root;
  try {
    root = Json::parse(text);
  } catch (const Json::parse_error& error) {
    throw InputError({file, text::line_at(text, error.byte)},
                     "the JSON is truncated or damaged here; download it again");
  } catch (const Json::exception&) {
    throw InputError({file}, "the JSON holds a number that is out of range");
  }
  const auto find = [&](const char* pointer) -> const Json* {
    const Json::json_pointer at(pointer);
    return root.contains(at) ? &root.at(at) : nullptr;
  };
  const auto number = [&](const char* pointer) {
    const Json* value = find(pointer);
    return value && value->is_number() ? std::optional(value->get<double>()) : std::nullopt;
  };
  const Json* rows = find("/outputs/tmy_hourly");
  if (rows == nullptr) rows = find("/outputs/hourly");
  if (rows == nullptr || !rows->is_array() || rows->empty() || !rows->front().is_object()) {
    throw InputError(
        {file},
        "the only JSON files that are read are PVGIS's typical years and hourly series; "
        "download this one as CSV");
  }
  WeatherSheet sheet{.table = {.file = file, .separator = ';'},
                     .latitude_deg = number("/inputs/location/latitude"),
                     .longitude_deg = number("/inputs/location/longitude"),
                     .clock_offset_h = 0,
                     .sample_offset_h = number("/inputs/location/irradiance_time_offset"),
                     .slope_deg = number("/inputs/mounting_system/fixed/slope/value")};
  std::vector<std::string>& names = sheet.table.header.cells;
  for (const auto& item : rows->front().items()) names.push_back(item.key());
  sheet.table.styles.assign(names.size(), {'.'});
  for (const Json& row : *rows) {
    std::vector<std::string>& cells = sheet.table.rows.emplace_back().cells;
    for (const std::string& name : names) {
      const auto value = row.find(name);
      cells.push_back(value == row.end()   ? ""
                      : value->is_string() ? value->get<std::string>()
                      : value->is_number() ? value->dump()
                                           : "");
    }
  }
  return sheet;
}

/// TMY3's first line: station, name, state, time zone, latitude, longitude, elevation.
void read_tmy3_station(std::string_view preamble, WeatherSheet& sheet) {
  for (const text::Record& record : text::split_records(preamble, sheet.table.separator)) {
    if (record.cells.size() < 7 || !number_in(record, 0)) continue;
    sheet.clock_offset_h = sheet.local_offset_h = number_in(record, 3);
    sheet.latitude_deg = number_in(record, 4);
    sheet.longitude_deg = number_in(record, 5);
  }
}

WeatherSheet parse_weather_table(std::string_view text, const std::string& file,
                                 const std::vector<std::string_view>& known,
                                 const text::TableOptions& options) {
  Sheet parsed = parse_sheet(text, file, known, options);
  const std::string preamble = text::lower(parsed.preamble);
  const auto says = [&](std::string_view words) {
    return preamble.find(words) != std::string::npos;
  };
  const auto zone = [&](std::initializer_list<std::string_view> keys) {
    std::optional<double> found;
    for (const std::string_view key : keys)
      found = found ? found : stated_zone(parsed.preamble, key);
    return found;
  };
  WeatherSheet sheet{.table = std::move(parsed.table),
                     .latitude_deg = stated(preamble, {"latitude", "lat"}),
                     .longitude_deg = stated(preamble, {"longitude", "lon"}),
                     .clock_offset_h = zone({"time zone", "timezone", "time_zone", "utc offset"}),
                     .local_offset_h = zone({"local time zone", "local_time in"}),
                     .sample_offset_h = stated(preamble, {"irradiance time offset"}),
                     .slope_deg = stated(preamble, {"slope", "tilt"}),
                     .wind_height_m = stated(preamble, {"wind height"}).value_or(10),
                     .preamble = parsed.preamble};
  // Open-Meteo's rows keep one offset all year, which may be that of summer time.
  if (const auto seconds = stated(preamble, {"utc_offset_seconds"})) {
    if (sheet.clock_offset_h != 0.0) sheet.local_offset_h = sheet.clock_offset_h;
    sheet.clock_offset_h = *seconds / 3600;
  }
  const auto has = [&](std::string_view name) {
    return find_aliased(sheet.table, {&name, 1}).has_value();
  };
  if (has("drybulb") && has("etr")) read_tmy3_station(parsed.preamble, sheet);
  if (says("nasa/power")) {
    if (says(" in utc")) sheet.clock_offset_h = 0;
  }
  const bool ninja = says("renewables.ninja") || (has("time") && has("localtime"));
  if (ninja || has("gi") || has("gbi")) sheet.clock_offset_h = 0;
  if (ninja) sheet.wind_height_m = stated(preamble, {"height"}).value_or(sheet.wind_height_m);
  if (ninja && has("irradiancedirect")) sheet.irradiance_unit = "kW/m2";
  return sheet;
}

}  // namespace

WeatherSheet parse_weather_sheet(std::string_view text, const std::string& file,
                                 const std::vector<std::string_view>& known,
                                 const text::TableOptions& options) {
  if (text::trim(text).starts_with('{')) return parse_pvgis_json(text, file);
  if (const auto separator = epw_separator(text)) return parse_epw(text, file, *separator);
  return parse_weather_table(text, file, known, options);
}

}  // namespace ballast::models
