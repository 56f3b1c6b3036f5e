#include "ballast/models/components/generation/power_curve.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/reading/headings.h"
#include "ballast/models/weather/reading/hourly.h"
#include "ballast/models/weather/reading/series_unit.h"

namespace ballast::models {
namespace {

const std::vector<std::string_view> kSpeedHeadings{"windspeed", "speed", "wind", "velocity", "v"};

/// Test reports list coefficients, thrust and counts beside the power.
std::optional<text::Unit> power_unit(const text::Table& table, std::size_t column) {
  const std::string& heading = table.header.cells[column];
  for (const std::string_view written : {table.unit_of(column), unit_text(heading)}) {
    auto unit = text::parse_unit(written);
    if (!unit || written.empty() || written == "-") continue;
    const bool is_share =
        unit->measures_same_as({}) && (unit->factor != 1 || heading_name(heading) == "power");
    if (is_share || unit->measures_same_as(unit_named("kW"))) return unit;
  }
  return std::nullopt;
}

PowerCurve curve_in(const text::Table& table, const std::vector<double>& speeds, std::size_t column,
                    const text::Unit& unit) {
  const bool is_share = unit.measures_same_as({});
  PowerCurve curve;
  for (std::size_t row = 0; row < speeds.size(); ++row) {
    const text::Record& record = table.rows[row];
    if (is_missing_mark(record.cells[column])) continue;
    const double power =
        unit.convert(table.number(record, column), is_share ? text::Unit() : unit_named("kW"));
    if (is_share && power > 1) {
      throw InputError(table.place(record),
                       "a share of the rating cannot be above 100%; give the power in kW");
    }
    curve.speeds.push_back(speeds[row]);
    // What a turbine draws in a calm is left out.
    curve.shares.push_back(std::max(power, 0.0));
  }
  const double peak = curve.shares.size() < 2 ? 0 : std::ranges::max(curve.shares);
  if (peak == 0) {
    throw InputError(table.place(table.header),
                     fmt::format("\"{}\" is no curve; give it a power at two speeds or more",
                                 table.header.cells[column]));
  }
  if (is_share) return curve;
  for (double& share : curve.shares) share /= peak;
  curve.peak_kw = peak;
  return curve;
}

}  // namespace

double PowerCurve::output(double speed, double cut_out_speed) const {
  if (speed < speeds.front()) return 0;
  if (speed >= speeds.back())
    return speed <= std::max(cut_out_speed, speeds.back()) ? shares.back() : 0;
  const std::size_t above = std::ranges::upper_bound(speeds, speed) - speeds.begin();
  return std::lerp(shares[above - 1], shares[above],
                   (speed - speeds[above - 1]) / (speeds[above] - speeds[above - 1]));
}

std::vector<PowerCurve> read_power_curves(const std::filesystem::path& path, const Warn& warn) {
  constexpr std::string_view kExample = "head the columns \"wind speed (m/s)\" and \"power (kW)\"";
  const auto [content, options] = read_sheet_text(path, kSpeedHeadings);
  const auto [table, preamble] = parse_sheet(content, path.string(), kSpeedHeadings, options);
  const Place top = table.place(table.header.cells.empty() ? table.rows[0] : table.header);
  const auto speed_column = find_aliased(table, kSpeedHeadings);
  if (!speed_column) throw InputError(top, fmt::format("no column has the speeds; {}", kExample));

  const text::Unit metres_a_second = unit_named("m/s");
  const text::Unit unit =
      stated_unit(table, preamble, *speed_column, {"m/s"}, warn).value_or(metres_a_second);
  std::vector<double> speeds;
  for (const text::Record& row : table.rows) {
    const double speed = unit.convert(table.number(row, *speed_column), metres_a_second);
    if (speed < 0 || (!speeds.empty() && speed <= speeds.back()))
      throw InputError(table.place(row), "the speeds must rise from row to row; sort the rows");
    speeds.push_back(speed);
  }

  std::vector<PowerCurve> curves;
  for (std::size_t column = 0; column < table.header.cells.size(); ++column) {
    if (const auto power = power_unit(table, column))
      curves.push_back(curve_in(table, speeds, column, *power));
  }
  if (curves.empty())
    throw InputError(top, fmt::format("no column has a unit of power, or %; {}", kExample));
  return curves;
}

}  // namespace ballast::models
