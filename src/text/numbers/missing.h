#pragma once

#include <string_view>

namespace ballast::text {

/// Whether a word or a cell says that there is no value: NA, "failed", #DIV/0!, ####, and the like.
bool marks_missing(std::string_view word);

/// Whether a cell is a malformed value, and so not a heading or a unit: a missing-value marker, or
/// a number with extra text, such as "<5", "about 12" or "12 kW".
bool is_bad_value(std::string_view cell);

}  // namespace ballast::text
