#include "ballast/text/numbers/quantity.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::text {

std::optional<double> parse_duration(std::string_view text) {
  static const std::map<std::string, double> seconds_in{
      {"", 1},         {"ms", 1e-3}, {"s", 1},       {"sec", 1},      {"second", 1}, {"seconds", 1},
      {"m", 60},       {"min", 60},  {"minute", 60}, {"minutes", 60}, {"h", 3600},   {"hour", 3600},
      {"hours", 3600}, {"d", 86400}, {"day", 86400}, {"days", 86400}};
  double seconds = 0;
  text = trim(text);
  do {
    const std::size_t length = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto amount = parse_number(text.substr(0, length));
    text = trim(text.substr(length));
    std::size_t end = 0;
    while (end < text.size() && is_letter(text[end])) ++end;
    const auto unit = seconds_in.find(lower(text.substr(0, end)));
    if (!amount || unit == seconds_in.end() || (end == 0 && seconds > 0)) return std::nullopt;
    seconds += *amount * unit->second;
    text = trim(text.substr(end));
  } while (!text.empty());
  return seconds;
}

std::optional<double> parse_bytes(std::string_view text) {
  text = trim(text);
  const auto number = number_at(text, 0, {.decimal = '.'});
  if (!number || number->kind != Number::Kind::finite || number->value < 0) return std::nullopt;
  const std::string unit = lower(trim(text.substr(number->end)));
  if (unit.empty() || unit == "b") return number->value;
  const std::size_t power = std::string_view("kmgt").find(unit[0]);
  const std::string_view rest = std::string_view(unit).substr(1);
  if (power == std::string_view::npos || (!rest.empty() && rest != "b" && rest != "ib"))
    return std::nullopt;
  return number->value * std::pow(rest == "ib" ? 1024 : 1000, static_cast<double>(power + 1));
}

std::string format_duration(double seconds) {
  if (seconds < 0.9995) return format_rounded(seconds * 1e3, seconds < 0.0995 ? 2 : 3) + " ms";
  if (seconds < 99) return format_rounded(seconds, 2) + " s";
  if (seconds < 99 * 60) return format_rounded(seconds / 60, 2) + " min";
  if (seconds < 48 * 3600) return format_rounded(seconds / 3600, 2) + " h";
  return format_rounded(seconds / 86400, 2) + " days";
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB"}) {
    if (bytes < 999.5) return fmt::format("{} {}", format_rounded(bytes, 2), unit);
    bytes /= 1000;
  }
  return format_rounded(bytes, 2) + " TB";
}

std::string count_of(std::size_t count, std::string_view noun) {
  std::string digits = std::to_string(count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

}  // namespace ballast::text
