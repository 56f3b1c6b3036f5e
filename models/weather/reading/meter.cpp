#include "ballast/models/weather/reading/meter.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/reading/hourly.h"

namespace ballast::models {

bool is_cumulative(const text::Table& table, std::size_t column) {
  // Demand falls about as often as it rises. A meter falls only where it is reset or replaced,
  // which is monthly at most.
  constexpr std::size_t kFewestRises = 300;
  constexpr std::size_t kRisesPerFall = 100;
  std::size_t rises = 0;
  std::size_t falls = 0;
  std::optional<double> last;
  for (const text::Record& row : table.rows) {
    const auto value = table.find_number(row, column);
    if (!value || *value < 0) continue;
    rises += last && *value > *last ? 1 : 0;
    falls += last && *value < *last ? 1 : 0;
    last = value;
  }
  return rises >= kFewestRises && rises >= kRisesPerFall * falls;
}

void take_differences(text::Table& table, const Timeline& timeline, std::size_t column) {
  std::vector<double> readings;
  for (const text::Record& row : table.rows) {
    const bool is_missing = column >= row.cells.size() || is_missing_mark(row.cells[column]);
    const double reading = is_missing ? NAN : table.number(row, column);
    readings.push_back(reading < 0 ? NAN : reading);
  }
  const std::size_t rows = readings.size();
  std::vector<double> amounts(rows, NAN);
  for (std::size_t row = 1; row < rows; ++row) {
    const double rise = readings[row] - readings[row - 1];
    if (rise < 0) {
      throw InputError(table.place(table.rows[row]),
                       fmt::format("the meter falls from {} to {} here; give the amount of each "
                                   "step in place of its readings",
                                   readings[row - 1], readings[row]));
    }
    const bool both_count = timeline.slots[row - 1] != Timeline::kLeftOut;
    const int steps = both_count ? std::max(1, timeline.slots[row] - timeline.slots[row - 1]) : 1;
    amounts[timeline.stamps_end_steps ? row : row - 1] = rise / steps;
  }
  if (timeline.stamps_end_steps) {
    amounts.front() = amounts[1];
  } else {
    amounts.back() = amounts[rows - 2];
  }
  table.styles[column] = {.decimal = '.'};
  for (std::size_t row = 0; row < rows; ++row) {
    std::vector<std::string>& cells = table.rows[row].cells;
    if (column < cells.size())
      cells[column] = std::isnan(amounts[row]) ? "" : text::format_number(amounts[row]);
  }
}

}  // namespace ballast::models
