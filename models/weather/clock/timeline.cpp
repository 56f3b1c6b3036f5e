#include "ballast/models/weather/clock/timeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/models/weather/clock/time_zone.h"
#include "ballast/models/weather/clock/timestamp.h"
#include "ballast/models/weather/reading/headings.h"
#include "ballast/models/weather/reading/hourly.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

constexpr long kMinutesPerDay = 24 * 60;
constexpr long kMinutesPerYear = kMinutesPerDay * kDaysPerYear;

using Names = std::vector<std::string_view>;
const Names kStampNames{"timeutc",     "timestamp", "datetime",  "utctimestamp",
                        "periodstart", "periodend", "start",     "date",
                        "datum",       "time",      "localtime", "mtu"};
const Names kClockNames{"time", "starttime", "hour", "hr",  "uhrzeit",
                        "zeit", "heure",     "hora", "tijd"};
const Names kMonthNames{"month", "mo"};
const Names kDayNames{"day", "dy"};
const Names kMinuteNames{"minute", "min"};

/// A spreadsheet may have saved a date as its serial number.
std::string spelt_date(const std::string& cell) {
  const auto stamp = bare_number(cell) ? parse_timestamp(cell) : std::nullopt;
  return stamp ? fmt::format("2000-{}-{}", stamp->month, stamp->day) : cell;
}

/// It may have given a whole number decimals, or saved a time of day as a fraction.
std::string spelt_field(const std::string& cell) {
  const auto number = bare_number(cell);
  if (!number || *number < 0 || *number >= 100) return cell;
  if (*number == 0 || *number >= 1) return text::format_number(*number);
  const long minutes = std::lround(*number * kMinutesPerDay);
  return fmt::format("{}:{}", minutes / 60, minutes % 60);
}

/// How to get the text of each row's date and time; nothing if the table has no dates.
struct StampColumns {
  std::optional<std::size_t> date, month, day, clock, minute;

  std::string text_of(const text::Record& row) const {
    const auto cell = [&](std::optional<std::size_t> column) {
      return column && *column < row.cells.size() ? row.cells[*column] : std::string();
    };
    if (date && !clock) return cell(date);
    std::string stamp = date ? spelt_date(cell(date))
                             : "2000-" + spelt_field(cell(month)) + "-" + spelt_field(cell(day));
    if (clock) stamp += " " + spelt_field(cell(clock));
    if (minute) stamp += ":" + spelt_field(cell(minute));
    return stamp;
  }
};

std::optional<StampColumns> find_stamp_columns(const text::Table& table) {
  const auto holds_stamp = [&](std::size_t column) {
    const std::vector<std::string>& cells = table.rows[0].cells;
    return column < cells.size() && parse_timestamp(cells[column]);
  };
  StampColumns columns{.date = find_aliased(table, kStampNames),
                       .month = find_aliased(table, kMonthNames),
                       .day = find_aliased(table, kDayNames),
                       .clock = find_aliased(table, kClockNames)};
  if (columns.date && !holds_stamp(*columns.date)) columns.date.reset();
  const bool by_parts = !columns.date && columns.month && columns.day;
  if (!columns.date && !by_parts) {
    const std::string& first = table.rows[0].cells[0];
    if (!holds_stamp(0) || text::whole_number(first)) return std::nullopt;
    columns.date = 0;
  }
  // Under any heading, a time of day goes with the date. Of a step's start and end, it is the
  // first.
  const std::vector<std::string>& cells = table.rows[0].cells;
  const bool has_clock = columns.clock && columns.clock != columns.date;
  for (std::size_t i = 0; !has_clock && i < cells.size(); ++i) {
    if (cells[i].find(':') > 2 || !text::is_digit(cells[i][0]) || holds_stamp(i)) continue;
    columns.clock = i;
    break;
  }
  if (columns.date && table.rows.size() > 1) {
    const auto says_time = [&](const text::Record& row) {
      const auto stamp = parse_timestamp(row.cells[*columns.date]);
      return stamp && stamp->minute != 0;
    };
    if (says_time(table.rows[0]) || says_time(table.rows[1])) columns.clock.reset();
  }
  if (columns.clock == columns.date) columns.clock.reset();
  if (columns.clock) columns.minute = find_aliased(table, kMinuteNames);
  return columns;
}

std::vector<Timestamp> read_stamps(const text::Table& table, const StampColumns& columns) {
  const auto refuse = [&](const text::Record& row) {
    return InputError(table.place(row),
                      fmt::format("\"{}\" is not a date and time; write it as 2019-01-31 13:00",
                                  text::excerpt(columns.text_of(row))));
  };
  std::vector<Timestamp> stamps;
  stamps.reserve(table.rows.size());
  int day_first = 0;
  for (const text::Record& row : table.rows) {
    const auto stamp = parse_timestamp(columns.text_of(row));
    if (!stamp) throw refuse(row);
    stamps.push_back(*stamp);
    if (stamp->order_in_doubt) day_first += (stamp->month > 12 ? 1 : 0) - (stamp->day > 12 ? 1 : 0);
  }
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    Timestamp& stamp = stamps[i];
    if (stamp.order_in_doubt && day_first > 0) std::swap(stamp.month, stamp.day);
    if (stamp.month > 12) throw refuse(table.rows[i]);
    const auto longest = static_cast<int>(days_in_month(stamp.month - 1));
    if (stamp.day > longest + (stamp.month == 2 ? 1 : 0)) throw refuse(table.rows[i]);
    // A spreadsheet shows 24:00 as 00:00 of the same date.
    if (i > 0 && stamp.minute == 0 && stamp.day == stamps[i - 1].day &&
        stamps[i - 1].minute >= 23 * 60)
      stamp.minute = kMinutesPerDay;
  }
  return stamps;
}

struct Moment {
  std::size_t row = 0;
  long minute = 0;  ///< in standard time, from 1 January of the first row's year
};

/// A typical year takes its months from different years, so the year is never looked at: a new one
/// starts where the date goes back by more than half a year.
std::vector<Moment> unwrap(const std::vector<Timestamp>& stamps, int standard_offset) {
  std::vector<Moment> moments;
  moments.reserve(stamps.size());
  long year_start = 0;
  for (std::size_t row = 0; row < stamps.size(); ++row) {
    const Timestamp& stamp = stamps[row];
    if (stamp.month == 2 && stamp.day == 29) continue;
    const long minute =
        (static_cast<long>(kMonthStart[stamp.month - 1]) + stamp.day - 1) * kMinutesPerDay +
        stamp.minute + standard_offset - stamp.utc_offset_minutes.value_or(standard_offset);
    if (!moments.empty() && year_start + minute < moments.back().minute - kMinutesPerYear / 2)
      year_start += kMinutesPerYear;
    moments.push_back({row, year_start + minute});
  }
  return moments;
}

/// The median step. Rows must run forward, except for the hour that the end of summer time repeats.
long step_of(const text::Table& table, const std::vector<Moment>& moments, const Warn& warn) {
  std::vector<long> steps;
  std::optional<long> last_repeat;
  for (std::size_t i = 1; i < moments.size(); ++i) {
    const long step = moments[i].minute - moments[i - 1].minute;
    steps.push_back(step);
    if (step > 0) continue;
    const Place place = table.place(table.rows[moments[i].row]);
    if (step <= -60 || (last_repeat && moments[i].minute - *last_repeat < kMinutesPerYear / 2)) {
      throw InputError(place,
                       "this row is not later than the one before it; sort the rows by time, give "
                       "each its time of day, and remove repeats");
    }
    last_repeat = moments[i].minute;
    warn(located(place, "the clock repeats a time here; the rows that share it are averaged"));
  }
  if (steps.empty()) return 60;
  const auto middle = steps.begin() + static_cast<std::ptrdiff_t>(steps.size() / 2);
  std::nth_element(steps.begin(), middle, steps.end());
  if (*middle <= 0 || 60 % *middle != 0) {
    throw InputError(table.place(table.rows[moments[1].row]),
                     fmt::format("rows are {} minutes apart; the step must be an hour, or a whole "
                                 "part of one",
                                 *middle));
  }
  return *middle;
}

Timeline from_stamps(const text::Table& table, const std::vector<Timestamp>& stamps,
                     const Warn& warn) {
  Timeline timeline{.slots = std::vector<int>(stamps.size(), Timeline::kLeftOut)};
  std::optional<int> standard_offset;
  for (const Timestamp& stamp : stamps) {
    if (stamp.utc_offset_minutes &&
        (!standard_offset || stamp.utc_offset_minutes < standard_offset))
      standard_offset = stamp.utc_offset_minutes;
  }
  if (standard_offset) timeline.utc_offset_h = *standard_offset / 60.0;
  const std::vector<Moment> moments = unwrap(stamps, standard_offset.value_or(0));
  const long step = step_of(table, moments, warn);
  const long span = moments.empty() ? 0 : moments.back().minute - moments.front().minute + step;
  const long years = (span + kMinutesPerYear / 2) / kMinutesPerYear;
  const long length = years * kMinutesPerYear;
  if (years == 0 || span > length + 60 || span < length - 60 * kLongestGapHours) {
    throw InputError(
        table.place(table.rows.back()),
        fmt::format("the rows end here and cover {}, a part of a year; a model needs whole years",
                    span < 3 * kMinutesPerDay ? text::count_of(span / 60, "hour")
                                              : text::count_of(span / kMinutesPerDay, "day")));
  }
  // A year from 01:00 to 24:00 stamps the end of each step.
  const long first = moments.front().minute;
  const long shift = first == step && moments.back().minute == length ? step : 0;
  for (const Moment& moment : moments) {
    if (moment.minute - first >= length) break;
    timeline.slots[moment.row] = static_cast<int>((moment.minute - shift + length) % length / step);
  }
  timeline.stamps_end_steps = shift != 0;
  timeline.years = static_cast<std::size_t>(years);
  timeline.step_minutes = static_cast<int>(step);
  if (step == 60 && first % 60 > 0) timeline.sample_offset_h = static_cast<double>(first % 60) / 60;
  return timeline;
}

/// Summer time puts the clock forward, so the least difference is that of standard time.
std::optional<double> local_offset(const text::Table& table, const StampColumns& columns) {
  const auto local = find_aliased(table, Names{"localtime", "timelocal"});
  if (!local || local == columns.date) return std::nullopt;
  std::optional<long> least;
  for (const text::Record& row : table.rows) {
    const auto there = parse_timestamp(row.cells[*local]);
    const auto utc = parse_timestamp(columns.text_of(row));
    if (!there || !utc) continue;
    long ahead = there->minute - utc->minute;
    // On different dates, the local one is the later if its time of day is the earlier.
    if (there->day != utc->day || there->month != utc->month)
      ahead += ahead < 0 ? kMinutesPerDay : -kMinutesPerDay;
    least = std::min(least.value_or(ahead), ahead);
  }
  return least ? std::optional(static_cast<double>(*least) / 60) : std::nullopt;
}

/// From a heading such as "time (UTC)" or "Date UTC+1".
std::optional<double> zone_in_heading(const text::Table& table, std::optional<std::size_t> column) {
  if (!column || *column >= table.header.cells.size()) return std::nullopt;
  const std::string heading = text::lower(table.header.cells[*column]);
  const std::size_t at = std::min(heading.find("utc"), heading.find("gmt"));
  if (at != std::string::npos) return parse_zone("utc" + heading.substr(at + 3)).value_or(0);
  return std::nullopt;
}

/// The mean change from each value to the one `lag` rows on: least where `lag` is a whole day.
double change_over(const std::vector<double>& values, std::size_t lag) {
  double sum = 0;
  for (std::size_t i = lag; i < values.size(); ++i) sum += std::abs(values[i] - values[i - lag]);
  return sum / static_cast<double>(values.size() - lag);
}

Timeline from_row_count(const text::Table& table, std::size_t rhythm, const Warn& warn) {
  const std::size_t rows = table.rows.size();
  std::vector<std::size_t> candidates;  // steps in an hour
  for (const std::size_t steps : {1, 2, 3, 4, 6, 12, 30, 60}) {
    if (rows % (steps * kHoursPerYear) == 0 || rows == steps * (kHoursPerYear + kHoursPerDay))
      candidates.push_back(steps);
  }
  if (candidates.empty()) {
    throw InputError(table.place(table.rows.back()),
                     fmt::format("the table ends here after {}, which is not a whole year; without "
                                 "a column of dates it needs 8,760 hourly rows for each year",
                                 text::count_of(rows, "row")));
  }
  std::size_t steps = candidates[0];
  if (candidates.size() > 1) {
    std::vector<double> values;
    values.reserve(rows);
    for (const text::Record& row : table.rows)
      values.push_back(table.find_number(row, rhythm).value_or(0));
    for (const std::size_t other : candidates) {
      if (change_over(values, other * kHoursPerDay) <
          0.8 * change_over(values, steps * kHoursPerDay))
        steps = other;
    }
    warn(located({table.file},
                 fmt::format("it has no dates; from their daily cycle, its rows are read as {} in "
                             "steps of {} minutes",
                             text::count_of(rows / steps / kHoursPerYear, "year"), 60 / steps)));
  }
  Timeline timeline{.years = rows / steps / kHoursPerYear,
                    .step_minutes = static_cast<int>(60 / steps)};
  const bool leap = rows % (steps * kHoursPerYear) != 0;
  int slot = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const bool leap_day = leap && row / steps / kHoursPerDay == kMonthStart[2];
    timeline.slots.push_back(leap_day ? Timeline::kLeftOut : slot++);
  }
  return timeline;
}

}  // namespace

const std::vector<std::string_view>& time_headings() {
  static const Names all = [] {
    Names names{"year"};
    for (const Names* some : {&kStampNames, &kClockNames, &kMonthNames, &kDayNames, &kMinuteNames})
      names.insert(names.end(), some->begin(), some->end());
    return names;
  }();
  return all;
}

Timeline read_timeline(const text::Table& table, std::size_t rhythm, const Warn& warn) {
  const auto columns = find_stamp_columns(table);
  if (!columns) return from_row_count(table, rhythm, warn);
  Timeline timeline = from_stamps(table, read_stamps(table, *columns), warn);
  for (const auto& column : {columns->date, columns->clock}) {
    if (!timeline.utc_offset_h) timeline.utc_offset_h = zone_in_heading(table, column);
  }
  timeline.local_offset_h = local_offset(table, *columns);
  if (timeline.local_offset_h && !timeline.utc_offset_h) timeline.utc_offset_h = 0;
  if (timeline.local_offset_h) *timeline.local_offset_h += timeline.utc_offset_h.value_or(0);
  return timeline;
}

}  // namespace ballast::models
