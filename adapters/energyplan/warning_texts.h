#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ballast::adapters {

/// The known warning, as result files spell it, that `text` is a part of, another name for, or a
/// misspelling of.
std::optional<std::string> warning_meant_by(std::string_view text);

}  // namespace ballast::adapters
