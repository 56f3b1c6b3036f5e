#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::evaluate {

/// A column of values that one run wrote.
struct Series {
  /// Where each value lies. It never falls, and repeats at a jump. Runs with the same grid may
  /// share it.
  std::shared_ptr<const std::vector<double>> at;
  std::vector<double> values;
  /// `at` is in seconds since 1970.
  bool is_dated = false;
};

/// A <series> of the study.
struct SeriesOutput {
  std::string name;
  std::string unit;
  std::string over;  ///< the heading of its time column; empty if rows are counted
  /// The value wherever a run has no row. Without one, values are interpolated.
  std::optional<double> otherwise;
};

/// Bytes that compress well. They are a part of the cache's format.
std::string pack_series(const Series& series);
/// Throws std::out_of_range if they are damaged.
Series unpack_series(std::string_view bytes);

}  // namespace ballast::evaluate
