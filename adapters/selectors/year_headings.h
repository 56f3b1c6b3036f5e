#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ballast::adapters {

/// The headings of a table that has a column for each year, hour or the like, as `tech,2025,2030`
/// does. By its shape alone such a header is a row of data. Empty for any other table.
std::vector<std::string> year_headings(std::string_view table);

}  // namespace ballast::adapters
