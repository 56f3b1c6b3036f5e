#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/tables/packed_table.h"

namespace ballast::adapters {

/// The column with this heading, or for #3 the third. Throws as Table::column does.
std::size_t column_named(const text::PackedTable& table, std::string_view name);

/// The columns that the attribute `column` picks: one, a range such as 2025..2050, or the columns
/// of numbers that fit a pattern such as * or "wind_*". A pattern leaves out `keys`, and columns
/// that say which row it is.
struct Columns {
  std::vector<std::size_t> picked;
  std::string problem;  ///< if there are none: why, with the nearest heading
};
Columns columns_named(const text::PackedTable& table, const std::string& wanted,
                      const std::vector<std::string>& keys);

/// The names among `wanted` and `keys` by which a table's header can be found.
std::vector<std::string> telling_headings(const std::string& wanted, std::vector<std::string> keys);

/// Whether a column of that heading says which row it is, as "year", "hour" and "id" do.
bool is_key_heading(std::string_view heading);

}  // namespace ballast::adapters
