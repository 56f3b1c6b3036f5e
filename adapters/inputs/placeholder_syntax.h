#pragma once

#include <string_view>

#include "ballast/adapters/inputs/template.h"

namespace ballast::adapters {

/// Reads the text between the delimiters: a name or an expression, then optionally a colon and an
/// fmt format, as in `1000 * pv:10.1f`.
Placeholder parse_placeholder(std::string_view inside, const Place& place,
                              const study::Variables& variables);

}  // namespace ballast::adapters
