#pragma once

#include <array>
#include <cstddef>
#include <numeric>
#include <span>

namespace ballast::models {

/// Every year has 365 days here: readers leave out 29 February.
constexpr std::size_t kHoursPerDay = 24;
constexpr std::size_t kDaysPerYear = 365;
constexpr std::size_t kHoursPerYear = kHoursPerDay * kDaysPerYear;

/// The day of the year, from 0, on which each month starts; then the year's length.
constexpr std::array<std::size_t, 13> kMonthStart{0,   31,  59,  90,  120, 151, 181,
                                                  212, 243, 273, 304, 334, 365};

constexpr std::size_t days_in_month(std::size_t month) {
  return kMonthStart[month + 1] - kMonthStart[month];
}

/// 0 if there are no values.
inline double mean_of(std::span<const double> values) {
  if (values.empty()) return 0;
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace ballast::models
