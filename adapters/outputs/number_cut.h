#pragma once

#include <string>
#include <string_view>

#include "ballast/text/numbers/number_token.h"

namespace ballast::adapters {

/// How a part of a line, picked by a pattern or by columns, cuts through a number.
struct Cut {
  std::string_view whole;  ///< the number as written in the line; empty if there is no cut
  /// It loses a sign, digits or an exponent. Otherwise it stops at a mark that may or may not
  /// belong to the number, such as the comma of 12,345 or a bracket.
  bool is_certain = false;
  /// Those marks, in the line.
  std::string_view left_mark;
  std::string_view right_mark;

  bool exists() const { return !whole.empty(); }
};

/// `part` lies in `line`.
Cut cut_of(std::string_view line, std::string_view part, text::NumberStyle style);

/// As `cut_of`, for fixed columns. They may take a piece of a date, and a field that touches
/// another of the same format, as in 1024.5002048.250.
Cut cut_of_columns(std::string_view line, std::string_view part, text::NumberStyle style);

/// The error for fixed `columns` that make a cut.
std::string describe_cut(const Cut& cut, std::string_view part, const std::string& columns);

}  // namespace ballast::adapters
