#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::text {

/// How a file writes numbers. 0 means unspecified.
struct NumberStyle {
  char decimal = 0;
  char thousands = 0;
  /// What the brackets in (12.5) mean.
  enum class Brackets : char { unknown, negative, ignored };
  Brackets brackets = Brackets::unknown;
};

/// A number found in a text. It may be ambiguous or not finite.
struct Number {
  enum class Kind {
    finite,
    not_finite,  ///< NaN, Inf, Fortran's *****, or too large for a double
    ambiguous,   ///< such as 1,234 where the style does not say what the comma is
  };
  Kind kind = Kind::finite;
  double value = 0;
  double resolution = 0;  ///< the place value of its last printed digit
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// The number that starts exactly at `at`. Fortran's 1.5D+03 and 1.5-100 are numbers, and
/// 1.024-0.1477 is two.
std::optional<Number> number_at(std::string_view text, std::size_t at, NumberStyle style = {});

/// The first number from `from` on. Digits inside a word, as in CO2, are not a number.
std::optional<Number> find_number(std::string_view text, std::size_t from, NumberStyle style = {});

/// The number that is all of `text`, white space aside, whatever its kind.
std::optional<Number> whole_number(std::string_view text, NumberStyle style = {});

/// The value of `text` if it is one finite, unambiguous number.
std::optional<double> parse_number(std::string_view text, NumberStyle style = {});

/// The shortest text that reads back as `value`. Whole numbers have no point.
std::string format_number(double value);

/// `value` for people: about `digits` significant digits, and an exponent only when extreme.
std::string format_rounded(double value, int digits = 4);

}  // namespace ballast::text
