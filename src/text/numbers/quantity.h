#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::text {

/// The seconds in "90", "500ms", "30s", "10min", "1.5h", "2d" or "1h 30min".
std::optional<double> parse_duration(std::string_view text);

/// The bytes in "1000", "500kB", "20 MB", "1.5G" or "2GiB".
std::optional<double> parse_bytes(std::string_view text);

/// "12 ms", "4.2 s", "7 min", "3.5 h", "2.1 days".
std::string format_duration(double seconds);

/// "512 B", "3.4 MB".
std::string format_bytes(double bytes);

/// "1 run", "1,200 runs".
std::string count_of(std::size_t count, std::string_view noun);

}  // namespace ballast::text
