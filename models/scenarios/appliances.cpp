#include "ballast/models/scenarios/appliances.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <random>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/text/tables/summary_rows.h"

namespace ballast::models {

std::vector<Appliance> village_appliances() { return {{24, 120}, {5, 72}, {3, 50}, {4, 15}}; }

std::vector<Appliance> read_appliances(const std::filesystem::path& path) {
  text::Table table =
      text::read_table(path, {.headings = {"name", "hours", "watts", "earliest", "latest"}});
  text::remove_summary_rows(table, text::RowKind::choices, text::SummaryRule::check, false);
  const std::size_t name = table.column("name");
  const std::size_t watts = table.column("watts");
  std::map<std::string, int> lines;
  std::vector<Appliance> appliances;
  for (const text::Record& row : table.rows) {
    if (const auto [first, is_new] = lines.emplace(row.cells[name], row.line); !is_new) {
      throw InputError(table.place(row),
                       fmt::format("\"{}\" is already on line {}; rename one of them",
                                   row.cells[name], first->second));
    }
    const auto hour = [&](const char* heading) {
      const double value = table.number(row, table.column(heading));
      if (value >= 1 && value <= kHoursPerDay && value == std::floor(value)) {
        return static_cast<int>(value);
      }
      throw InputError(table.place(row),
                       fmt::format("{} ({}) must be a whole number from 1 to 24", heading, value));
    };
    appliances.push_back({hour("hours"), table.converted(table.number(row, watts), watts, "W"),
                          hour("earliest"), hour("latest")});
    if (appliances.back().watts < 0) throw InputError(table.place(row), "watts must be 0 or more");
  }
  if (appliances.empty())
    throw InputError({table.file}, "it lists no appliance; give a row for each");
  return appliances;
}

std::vector<double> appliance_load(const std::vector<Appliance>& appliances, std::size_t days,
                                   std::uint32_t scenario) {
  std::mt19937_64 random(~std::uint64_t{scenario});
  std::vector<double> load_kw(days * kHoursPerDay);
  for (const Appliance& appliance : appliances) {
    const std::size_t choices =
        (kHoursPerDay + appliance.latest - appliance.earliest) % kHoursPerDay + 1;
    for (std::size_t day = 0; day < days; ++day) {
      const std::size_t start = appliance.earliest - 1 + random() % choices;
      for (std::size_t hour = start; hour < start + appliance.hours; ++hour) {
        load_kw[day * kHoursPerDay + hour % kHoursPerDay] += appliance.watts / 1000;
      }
    }
  }
  return load_kw;
}

}  // namespace ballast::models
