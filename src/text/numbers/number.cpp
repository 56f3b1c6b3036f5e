#include "ballast/text/numbers/number.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

constexpr std::string_view kMinusSign = "\xE2\x88\x92";

char peek(std::string_view text, std::size_t at) { return at < text.size() ? text[at] : '\0'; }

std::size_t count_digits(std::string_view text, std::size_t at) {
  std::size_t count = 0;
  while (is_digit(peek(text, at + count))) ++count;
  return count;
}

/// The length of the mark between groups of thousands at `at`, or 0. Apostrophes and no-break
/// spaces can be nothing else, so they need no style.
std::size_t group_mark_length(std::string_view text, std::size_t at, char thousands) {
  const std::string_view rest = text.substr(at);
  std::size_t length = thousands != 0 && rest.starts_with(thousands) ? 1 : 0;
  for (const std::string_view mark :
       {"'", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x99"}) {
    if (rest.starts_with(mark)) length = mark.size();
  }
  return length > 0 && count_digits(text, at + length) == 3 ? length : 0;
}

/// The length of a spelling of "no number" at `at`, or 0.
std::size_t not_finite_length(std::string_view text, std::size_t at) {
  const std::string_view rest = text.substr(at);
  if (rest.starts_with("***")) return std::min(rest.find_first_not_of('*'), rest.size());
  if (is_digit(peek(rest, 0)) && peek(rest, 2) != '#') return 0;
  for (const std::string_view word :
       {"nan", "infinity", "inf", "1.#inf", "1.#ind", "1.#qnan", "1.#snan"}) {
    if (equal_ignoring_case(rest.substr(0, word.size()), word) &&
        (word[0] == '1' || !is_word_character(peek(rest, word.size())))) {
      return word.size();
    }
  }
  return 0;
}

/// Reads the exponent at `at`, if there is one, and moves past it.
int take_exponent(std::string_view text, std::size_t& at, bool after_fraction) {
  const bool lettered = std::string_view("eEdD").find(peek(text, at)) != std::string_view::npos;
  const std::size_t sign_at = at + (lettered ? 1 : 0);
  const bool has_sign = peek(text, sign_at) == '-' || peek(text, sign_at) == '+';
  const std::size_t first = sign_at + (has_sign ? 1 : 0);
  const std::size_t count = count_digits(text, first);
  // Fortran drops the letter only to make room for a third digit.
  const bool fortran = after_fraction && has_sign && count == 3 && peek(text, first) >= '1' &&
                       peek(text, first) <= '3' && peek(text, first + count) != '.';
  if (count == 0 || !(lettered || fortran)) return 0;
  int exponent = 0;
  for (const char digit : text.substr(first, count)) {
    exponent = std::min(exponent * 10 + (digit - '0'), 99999);
  }
  at = first + count;
  return text[sign_at] == '-' ? -exponent : exponent;
}

/// Whether what follows a number at `at` could be more of it, in a style that was not specified.
bool could_go_on(std::string_view text, std::size_t at, NumberStyle style, bool may_be_group,
                 bool has_fraction) {
  const char mark = peek(text, at);
  const std::size_t count = count_digits(text, at + 1);
  if (count == 0) return false;
  if (mark == '.') return true;  // 1.234.567, or 1.5 where the decimal mark is a comma
  if (mark == ' ') {
    const bool may_be_mark = style.decimal != '.' && style.thousands == 0;
    return may_be_mark && may_be_group && !has_fraction && count == 3;
  }
  if (mark != ',') return false;
  if (style.decimal == ',' || style.thousands == ',') return !has_fraction;
  const bool list_follows = peek(text, at + 1 + count) == '.';
  if (!has_fraction && may_be_group && count == 3) return true;
  return style.decimal == 0 && !list_follows && (!has_fraction || may_be_group);
}

}  // namespace

std::optional<Number> number_at(std::string_view text, std::size_t at, NumberStyle style) {
  if (at >= text.size()) return std::nullopt;
  if (style.decimal == 0 && style.thousands != 0)
    style.decimal = style.thousands == '.' ? ',' : '.';
  Number number{.begin = at};
  std::string digits;
  if (text[at] == '-' || text.substr(at).starts_with(kMinusSign)) {
    digits = "-";
    at += text[at] == '-' ? 1 : kMinusSign.size();
  } else if (text[at] == '+') {
    ++at;
  }
  if (const std::size_t length = not_finite_length(text, at)) {
    return Number{.kind = Number::Kind::not_finite, .begin = number.begin, .end = at + length};
  }

  const std::size_t whole = count_digits(text, at);
  bool may_be_group = whole >= 1 && whole <= 3 && text[at] != '0';
  digits += text.substr(at, whole);
  at += whole;
  while (const std::size_t mark = may_be_group ? group_mark_length(text, at, style.thousands) : 0) {
    digits += text.substr(at + mark, 3);
    at += mark + 3;
  }
  std::size_t decimals = 0;
  const bool has_point = peek(text, at) == (style.decimal == ',' ? ',' : '.');
  if (has_point) {
    decimals = count_digits(text, at + 1);
    digits += text.substr(at + 1, decimals);
    at += decimals + 1;
    may_be_group = may_be_group && decimals == 3;
  }
  if (whole + decimals == 0) return std::nullopt;

  const std::size_t mantissa_end = at;
  const int exponent = take_exponent(text, at, decimals > 0) - static_cast<int>(decimals);
  digits += 'e' + std::to_string(exponent);
  const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), number.value);
  if (parsed.ec != std::errc{} && exponent > 0) number.kind = Number::Kind::not_finite;
  number.resolution = std::pow(10.0, exponent);
  if (at == mantissa_end && could_go_on(text, at, style, may_be_group, has_point)) {
    number.kind = Number::Kind::ambiguous;
    do {
      at += 1 + count_digits(text, at + 1);
    } while ((peek(text, at) == '.' || peek(text, at) == ',') && is_digit(peek(text, at + 1)));
    take_exponent(text, at, false);
  }
  number.end = at;
  return number;
}

std::optional<Number> find_number(std::string_view text, std::size_t from, NumberStyle style) {
  for (std::size_t at = from; at < text.size(); ++at) {
    // The last dot of a leader, as in "Cost.....12", is not a decimal point.
    const bool is_mark = text[at] == '.' || text[at] == ',';
    if (is_mark && at > 0 && (text[at - 1] == '.' || is_word_character(text[at - 1]))) continue;
    if (auto number = number_at(text, at, style)) return number;
    if (!is_word_character(text[at])) continue;
    // Skip the word, and an exponent or a suffix joined to it: m^2, kWh/m-2, PV-1, v1.2.
    while (is_word_character(peek(text, at + 1)) ||
           (is_digit(text[at]) && peek(text, at + 1) == '.' && is_digit(peek(text, at + 2))) ||
           ((peek(text, at + 1) == '^' || peek(text, at + 1) == '-') &&
            is_digit(peek(text, at + 2)) &&
            peek(text, at + 2 + count_digits(text, at + 2)) != '.')) {
      ++at;
    }
  }
  return std::nullopt;
}

std::optional<Number> whole_number(std::string_view text, NumberStyle style) {
  text = trim(text);
  auto number = number_at(text, 0, style);
  return number && number->end == text.size() ? number : std::nullopt;
}

std::optional<double> parse_number(std::string_view text, NumberStyle style) {
  if (style.decimal != ',' && style.thousands == 0) {  // Plain numbers fill most files.
    double value = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
    if (parsed.ec == std::errc{} && parsed.ptr == text.data() + text.size()) {
      return std::isfinite(value) ? std::optional(value) : std::nullopt;
    }
  }
  const auto number = whole_number(text, style);
  if (!number || number->kind != Number::Kind::finite) return std::nullopt;
  return number->value;
}

std::string format_number(double value) { return fmt::format("{}", value == 0 ? 0.0 : value); }

std::string format_rounded(double value, int digits) {
  const double size = std::abs(value);
  if (size >= std::pow(10.0, digits) - 0.5 && size < 1e12) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}g}", value == 0 ? 0.0 : value, digits);
}

}  // namespace ballast::text
