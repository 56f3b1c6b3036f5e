#include "ballast/models/weather/clock/timestamp.h"

#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

#include "ballast/models/weather/clock/time_zone.h"
#include "ballast/models/weather/reading/headings.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

/// A run of digits, and the character before it.
struct DigitGroup {
  std::int64_t value = 0;
  std::size_t digits = 0;
  char before = 0;
};

struct StampPieces {
  std::vector<DigitGroup> groups;
  std::optional<int> month;
  bool am = false;
  bool pm = false;
  std::optional<int> zone_minutes;
};

std::optional<StampPieces> split_stamp(std::string_view text) {
  StampPieces pieces;
  pieces.groups.reserve(9);
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    if (text::is_digit(text[at])) {
      DigitGroup group{.before = at > 0 ? text[at - 1] : ' '};
      for (; at < text.size() && text::is_digit(text[at]); ++at) {
        if (++group.digits > 14) return std::nullopt;
        group.value = 10 * group.value + (text[at] - '0');
      }
      pieces.groups.push_back(group);
    } else if (text::is_letter(text[at])) {
      while (at < text.size() && text::is_letter(text[at])) ++at;
      const std::string word = text::lower(text.substr(start, at - start));
      const auto month = month_named(word);
      if (month) pieces.month = month;
      // Short words are marks and time zones; a longer one makes this a sentence.
      if (!month && word.size() > 4 && !word.ends_with("day")) return std::nullopt;
      pieces.am = pieces.am || word == "am";
      pieces.pm = pieces.pm || word == "pm";
      if (const auto zone = offset_of_abbreviation(word)) pieces.zone_minutes = zone;
    } else {
      ++at;
    }
  }
  return pieces;
}

/// Splits 20190131, 2019013113 or 201901311330 into its fields.
void unpack_compact(std::vector<DigitGroup>& groups) {
  std::vector<DigitGroup> fields;
  DigitGroup rest = groups[0];
  for (; rest.digits > 4; rest.digits -= 2, rest.value /= 100)
    fields.insert(fields.begin(), {rest.value % 100, 2, ':'});
  fields.insert(fields.begin(), rest);
  groups.erase(groups.begin());
  groups.insert(groups.begin(), fields.begin(), fields.end());
}

/// Reads the time of day and the offset from the groups after the date.
bool read_clock(const StampPieces& pieces, std::size_t at, Timestamp& stamp) {
  const std::vector<DigitGroup>& groups = pieces.groups;
  const auto take_after = [&](std::string_view marks) {
    const bool there = at < groups.size() && marks.find(groups[at].before) != std::string::npos;
    return there ? groups[at++].value : 0;
  };
  // 1330 and 13:30 alike
  const auto take_hours_and_minutes = [&](std::string_view marks) -> std::pair<long, long> {
    const DigitGroup first = groups[at++];
    if (first.digits == 4) return {first.value / 100, first.value % 100};
    return {first.value, take_after(marks)};
  };
  stamp.utc_offset_minutes = pieces.zone_minutes;
  if (at == groups.size()) return true;
  auto [hour, minute] = take_hours_and_minutes(":.h");
  const long second = take_after(":.");
  take_after(".,");
  if (hour > 24 || minute > 59 || second > 60) return false;
  if (pieces.am || pieces.pm) hour = hour % 12 + (pieces.pm ? 12 : 0);
  stamp.minute = static_cast<int>(60 * hour + minute + (second >= 30 ? 1 : 0));
  if (at < groups.size() && (groups[at].before == '+' || groups[at].before == '-')) {
    const int sign = groups[at].before == '-' ? -1 : 1;
    const auto [hours, minutes] = take_hours_and_minutes(":");
    if (hours > 14 || minutes > 59) return false;
    stamp.utc_offset_minutes = sign * static_cast<int>(60 * hours + minutes);
  }
  return at == groups.size();
}

/// A spreadsheet's days since 30 December 1899, or seconds since 1970.
std::optional<Timestamp> from_count(double count) {
  constexpr double kSerialOf1970 = 25569;
  const bool serial = count > 1.5e4 && count < 8e4;
  if (!serial && (count < 1e8 || count >= 1.9e9)) return std::nullopt;
  const std::chrono::sys_time<std::chrono::minutes> time{
      std::chrono::minutes(std::llround(serial ? (count - kSerialOf1970) * 1440 : count / 60))};
  const auto day = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date(day);
  return Timestamp{.month = static_cast<int>(static_cast<unsigned>(date.month())),
                   .day = static_cast<int>(static_cast<unsigned>(date.day())),
                   .minute = static_cast<int>((time - day).count()),
                   .utc_offset_minutes = serial ? std::nullopt : std::optional(0)};
}

}  // namespace

std::optional<int> month_named(std::string_view word) {
  static constexpr std::array<std::string_view, 12> kMonths{
      "january", "february", "march",     "april",   "may",      "june",
      "july",    "august",   "september", "october", "november", "december"};
  if (word.size() < 3) return std::nullopt;
  for (std::size_t i = 0; i < kMonths.size(); ++i) {
    if (text::equal_ignoring_case(kMonths[i].substr(0, word.size()), word))
      return static_cast<int>(i) + 1;
  }
  return std::nullopt;
}

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  const std::size_t dash = std::min(text.find(" - "), text.find(" – "));
  if (text.find(':') < dash) text = text.substr(0, dash);
  auto pieces = split_stamp(text);
  if (!pieces || pieces->groups.empty()) return std::nullopt;
  std::vector<DigitGroup>& groups = pieces->groups;
  if (groups.size() <= 2 && !pieces->month) {
    const auto count = bare_number(text);
    if (const auto stamp = count ? from_count(*count) : std::nullopt) return stamp;
  }
  if (groups[0].digits >= 8 && groups[0].digits % 2 == 0) unpack_compact(groups);

  const bool year_first = groups[0].digits == 4;
  // EnergyPlus and typical years write "01/31 13:00": what follows the day starts the clock.
  const std::size_t most = pieces->month ? 2 : 3;
  const bool no_year = !year_first && groups.size() > most && groups[most].before == ':';
  const std::size_t date_groups = no_year ? most - 1 : most;
  if (groups.size() < date_groups) return std::nullopt;
  const std::size_t first = year_first ? 1 : 0;
  const long month = pieces->month ? *pieces->month : groups[first].value;
  const long day = groups[pieces->month ? first : first + 1].value;
  if (month < 1 || month > 31 || day < 1 || day > 31) return std::nullopt;
  Timestamp stamp{.month = static_cast<int>(month),
                  .day = static_cast<int>(day),
                  .order_in_doubt = !year_first && !pieces->month};
  if (!read_clock(*pieces, date_groups, stamp)) return std::nullopt;
  return stamp;
}

}  // namespace ballast::models
