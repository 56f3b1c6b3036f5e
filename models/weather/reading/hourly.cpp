#include "ballast/models/weather/reading/hourly.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

constexpr double kMostFilledShare = 0.05;

std::optional<double> measured(const text::Table& table, const text::Record& row,
                               std::size_t column, const Measure& measure) {
  if (column >= row.cells.size() || is_missing_mark(row.cells[column])) return std::nullopt;
  const double written = table.number(row, column);
  if (written <= measure.missing_to || written >= measure.missing_from) return std::nullopt;
  const double value = written * measure.factor + measure.offset;
  if (value < measure.min || value > measure.max) {
    throw InputError(table.place(row),
                     fmt::format("{} of {} {} is not between {} and {}; correct it, or name the "
                                 "column's unit in its heading",
                                 measure.name, text::format_rounded(value), measure.unit,
                                 measure.min, measure.max));
  }
  return value;
}

/// The first row at or after a slot, wrapping around the year.
Place place_of_slot(const text::Table& table, const Timeline& timeline, std::size_t slot,
                    std::size_t slots) {
  const auto distance = [&](int other) {
    return other == Timeline::kLeftOut ? slots : (other + slots - slot) % slots;
  };
  const auto row = std::ranges::min_element(timeline.slots, {}, distance) - timeline.slots.begin();
  return table.place(table.rows[static_cast<std::size_t>(row)]);
}

/// Fills the slots whose count is 0.
void bridge_gaps(std::vector<double>& values, const std::vector<int>& counts,
                 const text::Table& table, const Timeline& timeline, const Measure& measure,
                 const Warn& warn) {
  const std::size_t size = values.size();
  const auto known = std::ranges::find_if(counts, [](int count) { return count > 0; });
  if (known == counts.end()) {
    throw InputError(table.place(table.rows[0]),
                     fmt::format("{} is missing from every row", measure.name));
  }
  const auto lasting = [&](std::size_t slots) {
    const std::size_t per_hour = timeline.steps_per_hour();
    return slots % per_hour == 0 ? text::count_of(slots / per_hour, "hour")
                                 : text::count_of(slots * timeline.step_minutes, "minute");
  };
  const auto start = static_cast<std::size_t>(known - counts.begin());
  std::size_t filled = 0, gaps = 0, first_gap = 0;
  for (std::size_t before = start, at = start + 1; at <= start + size; ++at) {
    if (counts[at % size] == 0) continue;
    const std::size_t missing = at - before - 1;
    if (missing > kLongestGapHours * timeline.steps_per_hour()) {
      throw InputError(place_of_slot(table, timeline, (before + 1) % size, size),
                       fmt::format("{} is missing for {} here; gaps of over {} hours are not "
                                   "filled, so complete the data",
                                   measure.name, lasting(missing), kLongestGapHours));
    }
    for (std::size_t i = 1; i <= missing; ++i) {
      values[(before + i) % size] =
          std::lerp(values[before % size], values[at % size],
                    static_cast<double>(i) / static_cast<double>(missing + 1));
    }
    if (missing > 0 && gaps++ == 0) first_gap = (before + 1) % size;
    filled += missing;
    before = at;
  }
  if (gaps == 0) return;
  const Place place = place_of_slot(table, timeline, first_gap, size);
  const std::string what =
      fmt::format("{} is missing for {}{}", measure.name, lasting(filled),
                  gaps > 1 ? fmt::format(" in {} gaps, the first", gaps) : std::string());
  if (static_cast<double>(filled) > kMostFilledShare * static_cast<double>(size))
    throw InputError(place, what + " here; that is too much to fill, so complete the data");
  warn(located(place, what + " here; filled by interpolation"));
}

}  // namespace

bool is_missing_mark(std::string_view cell) {
  static constexpr std::array<std::string_view, 13> kMarks{
      "", "-", "--", "?", "na", "n/a", "#n/a", "n/e", "nan", "-nan", "null", "none", "missing"};
  return std::ranges::count(kMarks, text::lower(cell)) > 0;
}

bool is_blank_column(const text::Table& table, std::size_t column, const Measure& measure) {
  return std::ranges::none_of(table.rows, [&](const text::Record& row) {
    return measured(table, row, column, measure).has_value();
  });
}

std::vector<double> hourly_means(const text::Table& table, const Timeline& timeline,
                                 std::size_t column, const Measure& measure, const Warn& warn) {
  const std::size_t per_hour = timeline.steps_per_hour();
  std::vector<double> values(timeline.years * kHoursPerYear * per_hour);
  std::vector<int> counts(values.size());
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const int slot = timeline.slots[row];
    if (slot == Timeline::kLeftOut) continue;
    if (const auto value = measured(table, table.rows[row], column, measure))
      values[slot] += (*value - values[slot]) / ++counts[slot];
  }
  bridge_gaps(values, counts, table, timeline, measure, warn);
  std::vector<double> hourly(timeline.years * kHoursPerYear);
  for (std::size_t hour = 0; hour < hourly.size(); ++hour)
    hourly[hour] = mean_of(std::span(values).subspan(hour * per_hour, per_hour));
  return hourly;
}

double shift_clock(std::vector<double>& series, double hours) {
  const long whole = std::lround(hours);
  const auto size = static_cast<long>(series.size());
  if (size > 0) std::rotate(series.begin(), series.begin() + (size - whole) % size, series.end());
  return hours - static_cast<double>(whole);
}

}  // namespace ballast::models
