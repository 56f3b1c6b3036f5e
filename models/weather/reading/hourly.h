#pragma once

#include <string_view>
#include <vector>

#include "ballast/models/weather/clock/timeline.h"

namespace ballast::models {

constexpr long kLongestGapHours = 6;

/// What a column measures, and how its cells become values in the unit that models use.
struct Measure {
  std::string_view name;
  std::string_view unit;
  double min = 0;
  double max = 0;
  /// Numbers from here up stand for "missing", as do those up to `missing_to`.
  double missing_from = 0;
  double factor = 1;
  double offset = 0;
  double missing_to = -99;
};

/// An empty cell, or a word such as NaN.
bool is_missing_mark(std::string_view cell);

/// Whether no cell of the column holds a value.
bool is_blank_column(const text::Table& table, std::size_t column, const Measure& measure);

/// The mean of each hour. Gaps of up to kLongestGapHours are bridged by a straight line, with one
/// warning. Throws InputError, with the line, for a longer gap or a value out of range.
std::vector<double> hourly_means(const text::Table& table, const Timeline& timeline,
                                 std::size_t column, const Measure& measure, const Warn& warn);

/// Moves a series to a clock that is `hours` ahead, taking the year as a circle. Returns the part
/// of an hour that is left over.
double shift_clock(std::vector<double>& series, double hours);

}  // namespace ballast::models
