#include "ballast/text/table.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/text/file.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/table_layout.h"

namespace ballast::text {
namespace {

constexpr NumberStyle kPointStyle{'.', ','};
constexpr NumberStyle kCommaStyle{',', '.'};

/// Which decimal marks some cell can only be read with.
struct MarkEvidence {
  bool point = false;
  bool comma = false;

  void add(const std::string& cell) {
    if (cell.find_first_of(point ? "," : comma ? "." : ".,") == std::string::npos) return;
    const bool as_point = parse_number(cell, kPointStyle) || parse_number(cell, {'.', ' '});
    const bool as_comma = parse_number(cell, kCommaStyle) || parse_number(cell, {',', ' '});
    point = point || (as_point && !as_comma);
    comma = comma || (as_comma && !as_point);
  }
  bool decides() const { return point != comma; }
  NumberStyle style() const { return point ? kPointStyle : kCommaStyle; }
};

std::vector<NumberStyle> detect_styles(const Table& table, NumberStyle given) {
  std::vector<MarkEvidence> columns(table.header.cells.size());
  for (const Record& row : table.rows) {
    columns.resize(std::max(columns.size(), row.cells.size()));
    for (std::size_t i = 0; i < row.cells.size(); ++i) columns[i].add(row.cells[i]);
  }
  std::vector<NumberStyle> styles(columns.size(), given);
  if (given.decimal != 0 || given.thousands != 0) return styles;
  MarkEvidence whole;
  for (const MarkEvidence& column : columns) {
    whole = {whole.point || column.point, whole.comma || column.comma};
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].decides() || whole.decides()) {
      styles[i] = (columns[i].decides() ? columns[i] : whole).style();
    }
  }
  return styles;
}

std::string column_title(const Table& table, std::size_t column) {
  const bool named = column < table.header.cells.size() && !table.header.cells[column].empty();
  return named ? '"' + table.header.cells[column] + '"' : std::to_string(column + 1);
}

}  // namespace

std::optional<std::size_t> Table::find_column(std::string_view name) const {
  for (const bool exact : {true, false}) {
    std::optional<std::size_t> found;
    for (std::size_t i = 0; i < header.cells.size(); ++i) {
      if (exact ? header.cells[i] != name : !equal_ignoring_case(header.cells[i], name)) continue;
      if (found) {
        throw InputError(place(header),
                         fmt::format("columns {} and {} are both named \"{}\"; rename one",
                                     *found + 1, i + 1, name));
      }
      found = i;
    }
    if (found) return found;
  }
  return std::nullopt;
}

std::size_t Table::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  const std::string hint = header.cells.empty() ? "; the file has no row of column names"
                                                : did_you_mean(name, header.cells);
  throw InputError(place(header), fmt::format("no column named \"{}\"{}", name, hint));
}

std::optional<double> Table::find_number(const Record& row, std::size_t column) const {
  if (column >= row.cells.size()) return std::nullopt;
  if (separator == ',' && !header.cells.empty() && row.cells.size() > header.cells.size() &&
      could_be_number(row.cells.back())) {
    throw InputError(place(row),
                     fmt::format("this row has {} cells and the header {}; write decimals "
                                 "with a point, or separate cells with semicolons",
                                 row.cells.size(), header.cells.size()));
  }
  const std::string& cell = row.cells[column];
  const NumberStyle style = styles[column];
  if (style.decimal != 0 || style.thousands != 0) {
    if (const auto value =
            parse_number(cell, {style.decimal, style.decimal != 0 ? '\0' : style.thousands})) {
      return value;
    }
    if (const auto value = parse_number(cell, style)) return value;
    return parse_number(cell, {style.decimal, ' '});
  }
  const auto as_point = parse_number(cell, kPointStyle);
  const auto as_comma = parse_number(cell, kCommaStyle);
  // Semicolons are how spreadsheets with a decimal comma save, so there even 1.234 is in doubt.
  if (as_point && as_comma && *as_point != *as_comma &&
      (separator == ';' || cell.find(',') != std::string::npos)) {
    throw InputError(
        place(row),
        fmt::format("\"{}\" in column {} could be {} or {}; save the file with a decimal "
                    "point, no thousands marks, and commas between cells",
                    cell, column_title(*this, column), *as_point, *as_comma));
  }
  return as_point ? as_point : as_comma ? as_comma : parse_number(cell, {'.', ' '});
}

double Table::number(const Record& row, std::size_t column) const {
  if (const auto value = find_number(row, column)) return *value;
  const bool empty = column >= row.cells.size() || row.cells[column].empty();
  throw InputError(place(row),
                   fmt::format("column {} needs a number, but {}", column_title(*this, column),
                               empty ? "is empty" : "holds \"" + excerpt(row.cells[column]) + '"'));
}

std::vector<double> Table::numbers(std::size_t column) const {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const Record& row : rows) values.push_back(number(row, column));
  return values;
}

Table parse_table(std::string_view text, std::string file, const TableOptions& options) {
  // Excel's "sep=;" line is not a row, but it keeps its place in the count of lines.
  if (text.starts_with("sep=") && text.size() > 5 && is_space(text[5])) text.remove_prefix(5);
  const TableLayout layout = detect_layout(text, options);
  std::vector<Record> records = split_records(text, layout.separator);
  Table table{.file = std::move(file), .separator = layout.separator};
  auto next = records.begin();
  if (layout.header) {
    next += static_cast<std::ptrdiff_t>(*layout.header);
    table.preamble.assign(records.begin(), next);
    table.header = *next++;
    if (table.header.cells[0].starts_with("# ")) table.header.cells[0].erase(0, 2);
    if (table.header.cells[0] == "#" && layout.separator == kAnyBlanks) {
      table.header.cells.erase(table.header.cells.begin());
    }
    if (next != records.end() && next + 1 != records.end() && is_row_of_units(*next)) {
      table.units = next++->cells;
    }
  }
  table.rows.reserve(records.size());
  for (; next != records.end(); ++next) {
    if (is_decoration(*next) || next->cells == table.header.cells) continue;
    next->cells.resize(std::max(next->cells.size(), table.header.cells.size()));
    table.rows.push_back(std::move(*next));
  }
  table.styles = detect_styles(table, options.style);
  return table;
}

Table read_table(const std::filesystem::path& path, const TableOptions& options,
                 const Place& named_at) {
  return parse_table(read_text(path, named_at), path.string(), options);
}

}  // namespace ballast::text
