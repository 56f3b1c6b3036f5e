#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "ballast/text/tables/table.h"

namespace ballast::models {

/// Where each row of a table falls in whole years of equal steps, from 1 January 00:00.
struct Timeline {
  static constexpr int kLeftOut = -1;  ///< 29 February, or the row that opens the next year

  std::vector<int> slots;  ///< one for each row
  std::size_t years = 1;
  int step_minutes = 60;
  std::optional<double> utc_offset_h;  ///< of the file's clock, if its stamps say
  /// The time within its hour of each value, if stamps lie inside their steps; else the middle.
  double sample_offset_h = 0.5;
  /// Of the site's standard time, if the table has both local times and UTC.
  std::optional<double> local_offset_h;
  bool stamps_end_steps = false;

  std::size_t steps_per_hour() const { return static_cast<std::size_t>(60 / step_minutes); }
};

/// The headings of date and time columns.
const std::vector<std::string_view>& time_headings();

/// Uses the table's dates and times. Where it has none, its rows start on 1 January, and the daily
/// rhythm of column `rhythm` distinguishes two years of hours from one of half hours.
/// Throws InputError unless the rows are in order and cover whole years.
Timeline read_timeline(const text::Table& table, std::size_t rhythm, const Warn& warn);

}  // namespace ballast::models
