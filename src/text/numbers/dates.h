#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::text {

/// The seconds since 1970 of a date that starts with its year, as in ISO 8601: 2030-01-31,
/// 2030-01-31 12:00, 2030/01/31T12:00:30.5+01:00. One with an offset is converted to UTC.
std::optional<double> parse_date(std::string_view text);

/// "2030-01-31 12:00:00", with a fraction of a second if it has one.
std::string format_date(double seconds);

}  // namespace ballast::text
