#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::adapters {

// The text before a number tells whether that number is the value, or only the next one on the
// line after a value that is missing.

/// What in `gap` says that a value is missing: a mark such as NA or ####, or an empty cell.
std::optional<std::string> find_missing_value(std::string_view gap);

/// A word between a label and a number that is neither more of the heading, nor a unit, nor one
/// such as "is".
std::optional<std::string> find_stray_word(std::string_view gap);

}  // namespace ballast::adapters
