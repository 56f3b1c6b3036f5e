#pragma once

#include <optional>
#include <string_view>

namespace ballast::models {

/// A date and time as written. Month and day are in the file's order, which can be determined only
/// from a whole column.
struct Timestamp {
  int month = 1;
  int day = 1;
  int minute = 0;  ///< of the day; 1440 for 24:00
  std::optional<int> utc_offset_minutes;
  bool order_in_doubt = false;  ///< 01/02/2019 is read as 2 January for now
};

/// Reads ISO 8601, 20190131:1330, 1/31/19 1:30 PM, 31.01.2019 13:30, 31-Jan-2019 13:30,
/// a spreadsheet's serial number or Unix time. Seconds are rounded to the minute. Of "start - end",
/// it reads the start.
std::optional<Timestamp> parse_timestamp(std::string_view text);

/// 1 to 12 for a month's name in English, whole or cut to three letters.
std::optional<int> month_named(std::string_view word);

}  // namespace ballast::models
