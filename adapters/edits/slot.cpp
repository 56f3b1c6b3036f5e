#include "ballast/adapters/edits/slot.h"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/text/numbers/missing.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

using Quoting = Slot::Quoting;

bool is_one_of(std::string_view word, std::string_view list) {
  return std::ranges::count(text::words(list), word) > 0;
}

std::string doubled_quotes(std::string_view text, char quote) {
  return quote + text::replace_all(text, std::string(1, quote), std::string(2, quote)) + quote;
}

/// JSON, TOML and YAML all read this.
std::string with_backslashes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c >= 0 && c < ' ' ? fmt::format("\\u{:04x}", +c) : std::string(1, c);
  }
  return quoted + '"';
}

std::string with_entities(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const bool is_markup = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    escaped += is_markup ? fmt::format("&#{};", +c) : std::string(1, c);
  }
  return escaped;
}

bool is_plain_word(std::string_view text) {
  return !text.empty() && text[0] != '-' && std::ranges::all_of(text, [](char c) {
    return text::is_word_character(c) || c == '.' || c == '/' || c == '-';
  });
}

/// Nothing if the syntax cannot hold the text.
std::optional<std::string> quoted_text(std::string_view text, const Slot& slot, char quote) {
  const auto holds = [&](std::string_view marks) {
    return text.find_first_of(marks) != std::string_view::npos;
  };
  const std::string plain(text);
  switch (slot.quoting) {
    case Quoting::cell:
      return quote == '"' || holds({&slot.separator, 1}) || holds("\"\r\n") ||
                     (text::is_space(slot.separator) && slot.separator != '\t' &&
                      (text.empty() || holds(" \t")))
                 ? doubled_quotes(text, '"')
                 : plain;
    case Quoting::json:
      return quote == 0 && is_one_of(text, "true false null") ? plain : with_backslashes(text);
    case Quoting::toml:
      return quote == 0 && is_one_of(text, "true false inf -inf") ? plain : with_backslashes(text);
    case Quoting::yaml:
      return quote == 0 && (is_plain_word(text) || text == "-.inf") ? plain
                                                                    : with_backslashes(text);
    case Quoting::namelist:
      if (quote == 0 && is_one_of(text::lower(text), ".true. .false. t f true false")) return plain;
      return doubled_quotes(text, quote == 0 ? '\'' : quote);
    case Quoting::xml:
      return with_entities(text);
    case Quoting::cdata:
      return text::replace_all(text, "]]>", "]]]]><![CDATA[>");
    case Quoting::ini:
      if (quote == 0) break;
      return holds({&quote, 1}) || holds("\r\n") ? std::nullopt
                                                 : std::optional(quote + plain + quote);
    case Quoting::none:
      break;
  }
  return holds("\r\n") ? std::nullopt : std::optional(plain);
}

}  // namespace

Slot slot_of(std::string_view source, std::size_t begin, std::size_t end, std::string_view content,
             std::optional<double> number, Quoting quoting) {
  const std::string_view written = source.substr(begin, end - begin);
  Slot slot{.begin = begin, .end = end, .number = number, .quoting = quoting};
  if (written.size() > 1 && written.find_first_of("\"'") == 0 && written.back() == written[0])
    slot.lead = slot.trail = written.size() >= 6 && written[1] == written[0] && number ? 3 : 1;
  if (number) return slot;
  const auto spelt = text::whole_number(content);
  slot.is_void = content.empty() || text::marks_missing(content) ||
                 is_one_of(text::lower(content), "null ~ .inf -.inf +.inf .nan") ||
                 (spelt && spelt->kind == text::Number::Kind::not_finite);
  return slot;
}

void append_formatted(std::string& into, std::string_view digits, const Slot& slot,
                      std::string_view source) {
  const bool needs_quotes = slot.decimal == slot.separator && source[slot.begin] != '"' &&
                            digits.find('.') != std::string_view::npos;
  if (needs_quotes) into += '"';
  if (slot.lead > 0) into += source.substr(slot.begin, slot.lead);
  into += digits;
  if (slot.decimal != '.')
    std::replace(into.end() - static_cast<std::ptrdiff_t>(digits.size()), into.end(), '.', ',');
  if (slot.trail > 0) into += source.substr(slot.end - slot.trail, slot.trail);
  if (needs_quotes) into += '"';
}

Manner manner_of(const Slot& slot, std::string_view source) {
  bool is_real = false;
  char letter = 'e';
  for (std::size_t at = slot.begin + slot.lead; slot.number && at < slot.end - slot.trail; ++at) {
    const char c = source[at];
    if (c == 'x') break;  // TOML's 0xDE is a whole number.
    if (c == 'd' || c == 'D') letter = c;
    is_real = is_real || c == slot.decimal || c == 'e' || c == 'E' || letter != 'e';
  }
  return {is_real, letter};
}

void append_number(std::string& into, double value, const Slot& slot, Manner manner,
                   std::string_view source) {
  const auto [is_real, letter] = manner;
  // Programs that expect a count cannot read 1e+06, and fmt writes no exponent in this range.
  const double size = std::abs(value);
  const bool is_moderate = size == 0 || (size >= 1e-4 && size < 1e16);
  std::array<char, 48> buffer{};
  const std::string_view shortest(
      buffer.data(), fmt::format_to(buffer.data(), FMT_COMPILE("{}"), size == 0 ? 0.0 : value));
  const bool has_point = std::ranges::find(shortest, '.') != shortest.end();
  if (is_moderate && letter == 'e' && (has_point || !is_real))
    return append_formatted(into, shortest, slot, source);
  // YAML 1.1 reads 1e-05 as text, and 1.0e-05 as a number.
  const std::size_t exponent = shortest.find('e');
  std::string digits = std::string(shortest.substr(0, exponent)) + (has_point ? "" : ".0");
  if (!is_moderate || letter != 'e')
    digits.append(1, letter).append(is_moderate ? "0" : shortest.substr(exponent + 1));
  append_formatted(into, digits, slot, source);
}

void append_text(std::string& into, std::string_view text, const Slot& slot,
                 std::string_view source, const Place& edit) {
  const char first = slot.lead > 0 ? source[slot.begin] : '\0';
  const auto quoted = quoted_text(text, slot, first == '"' || first == '\'' ? first : '\0');
  if (!quoted) {
    throw InputError(edit, fmt::format("<set>: the file has no way to hold \"{}\"; leave out its "
                                       "quotes and line breaks",
                                       text::excerpt(text)));
  }
  into += *quoted;
}

double without_round_off(double value) {
  static constexpr std::array kPowers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  // These powers are exact, so the quotient is the double nearest to the rounded decimal.
  const double size = std::abs(value);
  const auto* above =
      std::ranges::partition_point(kPowers, [&](double power) { return size * power < 1e15; });
  if (above == kPowers.begin() || above == kPowers.end()) return value;
  return std::round(value * above[-1]) / above[-1];
}

}  // namespace ballast::adapters
