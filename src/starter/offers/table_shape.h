#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/tables/table.h"

namespace ballast::starter {

/// A table, with its columns sorted into those that hold values and those that say which row it is.
struct TableShape {
  text::Table table;
  std::vector<std::size_t> value_columns;
  /// Columns of names in which names repeat, such as a carrier, and that have several.
  std::vector<std::size_t> categories;
  /// The columns that together tell every row from the others; empty if none do.
  std::vector<std::size_t> identity;
  /// The first column of times or years, if its values never fall.
  std::optional<std::size_t> time;
  bool has_names = false;  ///< some column holds words

  /// Its heading, or #3 for a third column that has none of its own.
  std::string column_name(std::size_t column) const;
  /// The same for people: of a column with no heading of its own, all lines of the header.
  std::string column_title(std::size_t column) const;
  /// The condition that picks the rows with this row's cell in that column.
  std::string condition(const text::Record& row, std::size_t column) const;
  /// The first row with each different cell of a column.
  std::vector<const text::Record*> first_rows(std::size_t column) const;
};

/// Nothing unless the text is a table: rows of one width, with a column of numbers, under a header
/// or holding numbers alone.
std::optional<TableShape> shape_of_table(std::string_view source, text::TableOptions options);

}  // namespace ballast::starter
