#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"
#include "ballast/text/number.h"
#include "ballast/text/records.h"

namespace ballast::text {

struct TableOptions {
  /// Headings that the caller looks for. The header is the row that holds most of them; with none
  /// given or found, it is the full row of text above the first numbers.
  std::vector<std::string> headings;
  /// Overrides what the cells suggest.
  NumberStyle style;
};

/// A table as people save one: any of , ; tab | or blanks between cells, a title or comments above
/// the header, a row of units or a rule below it, empty rows, either decimal mark.
struct Table {
  std::string file;
  char separator = ',';
  std::vector<Record> preamble;     ///< what stands above the header
  Record header;                    ///< no cells if there is none
  std::vector<std::string> units;   ///< the row of units under the header, if there is one
  std::vector<Record> rows;         ///< each padded to the width of the header
  std::vector<NumberStyle> styles;  ///< by column; decimal is 0 where the cells leave it open

  /// Matches exactly, else without regard to case. Throws if two columns have the name.
  std::optional<std::size_t> find_column(std::string_view name) const;
  /// Throws InputError, with the nearest heading, if there is none.
  std::size_t column(std::string_view name) const;

  /// The cell's value; nothing if it is empty, text, or not finite. Throws if it is ambiguous.
  std::optional<double> find_number(const Record& row, std::size_t column) const;
  /// Throws InputError with the line unless the cell is a number.
  double number(const Record& row, std::size_t column) const;
  std::vector<double> numbers(std::size_t column) const;

  Place place(const Record& row) const { return {file, row.line}; }
};

/// `text` is UTF-8; `file` names it in errors.
Table parse_table(std::string_view text, std::string file, const TableOptions& options = {});

Table read_table(const std::filesystem::path& path, const TableOptions& options = {},
                 const Place& named_at = {});

}  // namespace ballast::text
