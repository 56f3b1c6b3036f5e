#include "ballast/models/weather/clock/time_zone.h"

#include <algorithm>
#include <map>

#include "ballast/models/weather/reading/headings.h"
#include "ballast/platform/machine.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

/// "+5:30", "-0700", "5.5" or "1".
std::optional<double> leading_offset(std::string_view text) {
  text = text.substr(0, text.find_first_not_of("+-0123456789.,:"));
  text = text.substr(0, text.find_last_not_of(",.:") + 1);
  const bool is_compact = text.size() == 5 && text.find_first_of(".,:") == std::string_view::npos;
  const std::size_t colon = is_compact ? 3 : text.find(':');
  const auto hours = bare_number(text.substr(0, colon));
  if (!hours || colon == std::string_view::npos) return hours;
  const double part = bare_number(text.substr(is_compact ? colon : colon + 1, 2)).value_or(0) / 60;
  return text.starts_with('-') ? *hours - part : *hours + part;
}

/// A rule such as CET-1CEST,M3.5.0,M10.5.0/3 counts hours to the west.
std::optional<double> offset_in_database(std::string_view name) {
  if (name.find('/') == std::string_view::npos || !text::is_letter(name[0])) return std::nullopt;
  const std::string written = platform::time_zone_rule(std::string(name));
  std::string_view rule = written;
  if (rule.starts_with('<')) rule.remove_prefix(rule.find('>') + 1);
  while (!rule.empty() && text::is_letter(rule[0])) rule.remove_prefix(1);
  const auto west = leading_offset(rule);
  // Irish time is written as summer time that is put back in winter.
  if (!west || rule.find("GMT0") != std::string_view::npos)
    return west ? std::optional(0.0) : std::nullopt;
  return 0 - *west;
}

}  // namespace

std::optional<int> offset_of_abbreviation(std::string_view name) {
  static const std::map<std::string, int> kOffsets{
      {"z", 0},      {"utc", 0},    {"gmt", 0},    {"wet", 0},    {"cet", 60},   {"mez", 60},
      {"cest", 120}, {"mesz", 120}, {"eet", 120},  {"eest", 180}, {"sast", 120}, {"jst", 540},
      {"aest", 600}, {"aedt", 660}, {"nzst", 720}, {"nzdt", 780}, {"est", -300}, {"edt", -240},
      {"mst", -420}, {"mdt", -360}, {"pst", -480}, {"pdt", -420}};
  const auto found = kOffsets.find(text::lower(name));
  return found == kOffsets.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> parse_zone(std::string_view text) {
  text = text::trim(text);
  const auto* const end = std::find_if_not(
      text.begin(), text.end(), [](char c) { return text::is_letter(c) || c == '/' || c == '_'; });
  const std::string_view name(text.begin(), end);
  const auto offset = leading_offset(text::trim(text.substr(name.size())));
  if (name.empty()) return offset;
  const auto minutes = offset_of_abbreviation(name);
  if (!minutes) return offset_in_database(name);
  return *minutes == 0 ? offset.value_or(0) : *minutes / 60.0;
}

std::optional<double> stated_zone(std::string_view preamble, std::string_view key) {
  const std::string lowered = text::lower(preamble);
  for (auto at = lowered.find(key); at != std::string::npos; at = lowered.find(key, at + 1)) {
    if ((at > 0 && text::is_word_character(lowered[at - 1])) ||
        std::string_view(lowered).substr(0, at).ends_with("local "))
      continue;
    std::string_view rest = preamble.substr(at + key.size());
    rest = text::trim(text::take_line(rest));
    const std::size_t close = rest.starts_with('(') ? rest.find(')') : std::string_view::npos;
    if (close != std::string_view::npos && close + 1 < rest.size()) rest.remove_prefix(close + 1);
    rest.remove_prefix(std::min(rest.find_first_not_of(" (:=,;\t\""), rest.size()));
    if (const auto zone = parse_zone(rest)) return zone;
  }
  const auto cell = cell_under(preamble, key);
  return cell ? parse_zone(*cell) : std::nullopt;
}

}  // namespace ballast::models
