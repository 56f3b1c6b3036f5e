#pragma once

#include <optional>
#include <string_view>

namespace ballast::models {

/// The minutes that a zone such as "CET" or "EDT" is ahead of UTC. Names that several parts of the
/// world use, such as IST and CST, give nothing.
std::optional<int> offset_of_abbreviation(std::string_view name);

/// The hours that standard time is ahead of UTC, in the zone that `text` starts with: "UTC+5:30",
/// "-7", "CET", or "Europe/Paris" where the system has the time zone database.
std::optional<double> parse_zone(std::string_view text);

/// The zone that follows `key` in a preamble, or is in the row below it.
std::optional<double> stated_zone(std::string_view preamble, std::string_view key);

}  // namespace ballast::models
