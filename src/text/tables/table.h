#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/tables/records.h"

namespace ballast::text {

struct TableOptions {
  /// Headings that the caller looks for. The header is the row that holds most of them; with none
  /// given or found, it is the full row of text above the first numbers.
  std::vector<std::string> headings;
  /// Overrides what the cells suggest.
  NumberStyle style;
  /// The sheet of a workbook. Without it, the sheet is found by the headings.
  std::string sheet;
  /// The separator between cells, if it is known; else 0.
  char separator = 0;
  /// The line of the file that the text starts on.
  int first_line = 1;
};

/// A table as people save one: any of , ; tab | or blanks between cells, a title or comments above
/// the header, a row of units or a rule below it, empty rows, either decimal mark.
struct Table {
  std::string file;
  char separator = ',';
  std::vector<Record> preamble;     ///< the lines above the header
  Record header;                    ///< no cells if there is none
  std::vector<std::string> units;   ///< the row of units under the header, if there is one
  std::vector<Record> rows;         ///< each padded to the width of the header
  std::vector<NumberStyle> styles;  ///< by column; decimal is 0 if the cells do not show it
  /// Other lines of the header, such as the names of groups above it.
  std::vector<Record> more_headings;

  /// Matches exactly, else without regard to case, else without the heading's unit, else with the
  /// lines of the header joined. Throws if two columns have the name.
  std::optional<std::size_t> find_column(std::string_view name) const;
  /// Throws InputError, with the nearest heading, if there is none.
  std::size_t column(std::string_view name) const;

  /// The cell's value; nothing if it is empty, text, or not finite. Throws if it is ambiguous.
  std::optional<double> find_number(const Record& row, std::size_t column) const;
  /// Throws InputError with the line unless the cell is a number.
  double number(const Record& row, std::size_t column) const;
  std::vector<double> numbers(std::size_t column) const;

  /// As `find_number` and `number`, for a cell on `line`.
  std::optional<double> find_number(std::string_view cell, std::size_t column, int line) const;
  double number(std::string_view cell, std::size_t column, int line) const;

  /// The unit that a column's heading, or the row under it, states.
  std::string_view unit_of(std::size_t column) const;
  /// A value of the column in the unit `wanted`. It stays as it is unless both units are known.
  /// Throws InputError if they are, and measure different things.
  double converted(double value, std::size_t column, std::string_view wanted) const;

  Place place(const Record& row) const { return {file, row.line}; }
};

/// `text` is UTF-8; `file` names it in errors.
Table parse_table(std::string_view text, std::string file, const TableOptions& options = {});

/// The text of the table in `bytes`, which may be an xlsx workbook. What is then known of its
/// layout is set in `options`.
std::string table_text(std::string bytes, const std::string& file, TableOptions& options);

/// Reads a text file or an xlsx workbook.
Table read_table(const std::filesystem::path& path, const TableOptions& options = {},
                 const Place& named_at = {});

}  // namespace ballast::text
