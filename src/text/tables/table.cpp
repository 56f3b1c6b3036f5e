#include "ballast/text/tables/table.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/file.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table_reader.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::text {
namespace {

std::string column_title(const Table& table, std::size_t column) {
  const bool named = column < table.header.cells.size() && !table.header.cells[column].empty();
  return named ? '"' + table.header.cells[column] + '"' : std::to_string(column + 1);
}

/// The column that `is_it` accepts. Throws if there are two.
template <typename Predicate>
std::optional<std::size_t> only_column(const Table& table, std::string_view name,
                                       const Predicate& is_it) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < table.header.cells.size(); ++i) {
    if (!is_it(i)) continue;
    if (found) {
      throw InputError(
          table.place(table.header),
          fmt::format("columns {} and {} are both named \"{}\"; {}", *found + 1, i + 1, name,
                      table.header.cells[i] == name && table.more_headings.empty()
                          ? "rename one"
                          : "give the whole heading, with its unit and other lines"));
    }
    found = i;
  }
  return found;
}

/// A column's heading and its cell in another line of the header, the upper one first. The name of
/// a group stands only above its first column.
std::string joined_heading(const Table& table, const Record& other, std::size_t column) {
  const std::string& own = table.header.cells[column];
  if (other.line > table.header.line)
    return column < other.cells.size() ? own + ' ' + other.cells[column] : own;
  std::size_t group = std::min(column, other.cells.size() - 1);
  while (group > 0 && other.cells[group].empty()) --group;
  return other.cells[group] + ' ' + own;
}

}  // namespace

std::optional<std::size_t> Table::find_column(std::string_view name) const {
  const auto is_named = [&](std::string_view heading) {
    return equal_ignoring_case(heading, name) ||
           equal_ignoring_case(split_heading(heading).name, name);
  };
  const std::vector<std::string>& cells = header.cells;
  auto found = only_column(*this, name, [&](std::size_t i) { return cells[i] == name; });
  if (found) return found;
  found = only_column(*this, name, [&](auto i) { return equal_ignoring_case(cells[i], name); });
  if (!found) found = only_column(*this, name, [&](std::size_t i) { return is_named(cells[i]); });
  for (auto other = more_headings.begin(); !found && other != more_headings.end(); ++other) {
    found = only_column(*this, name,
                        [&](std::size_t i) { return is_named(joined_heading(*this, *other, i)); });
  }
  return found;
}

std::size_t Table::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  const std::string hint = header.cells.empty() ? "; the file has no row of column names"
                                                : did_you_mean(name, header.cells);
  throw InputError(place(header), fmt::format("no column named \"{}\"{}", name, hint));
}

std::optional<double> Table::find_number(const Record& row, std::size_t column) const {
  if (column >= row.cells.size()) return std::nullopt;
  if (is_split_row(*this, row)) refuse_split_row(*this, row.line, row.cells.size());
  return find_number(row.cells[column], column, row.line);
}

std::optional<double> Table::find_number(std::string_view cell, std::size_t column,
                                         int line) const {
  const NumberStyle style = column < styles.size() ? styles[column] : NumberStyle();
  const auto value_as = [&](char decimal, char thousands) {
    return token_value(cell, {decimal, thousands, style.brackets});
  };
  if (style.decimal != 0 || style.thousands != 0) {
    if (const auto value = value_as(style.decimal, style.decimal != 0 ? '\0' : style.thousands))
      return value;
    if (const auto value = token_value(cell, style)) return value;
    return value_as(style.decimal, ' ');
  }
  if (cell.find_first_of(separator == ';' ? ".," : ",") == std::string_view::npos) {
    if (const auto plain = parse_number(cell)) return plain;
  }
  const auto as_point = value_as('.', ',');
  const auto as_comma = value_as(',', '.');
  // Spreadsheets with a decimal comma save with semicolons, so there even 1.234 is ambiguous.
  if (as_point && as_comma && *as_point != *as_comma &&
      (separator == ';' || cell.find(',') != std::string::npos)) {
    throw InputError(
        {file, line},
        fmt::format("\"{}\" in column {} could be {} or {}; save the file with a decimal "
                    "point, no thousands marks, and commas between cells",
                    cell, column_title(*this, column), *as_point, *as_comma));
  }
  return as_point ? as_point : as_comma ? as_comma : value_as('.', ' ');
}

double Table::number(const Record& row, std::size_t column) const {
  if (is_split_row(*this, row)) refuse_split_row(*this, row.line, row.cells.size());
  return number(column < row.cells.size() ? row.cells[column] : std::string_view(), column,
                row.line);
}

double Table::number(std::string_view cell, std::size_t column, int line) const {
  if (const auto value = find_number(cell, column, line)) return *value;
  const auto token = whole_token(cell);
  const char* advice = cell == kNotCalculated
                           ? ", a formula that was saved without its value; open the workbook in "
                             "a spreadsheet and save it"
                       : token && token->doubt == NumberToken::Doubt::brackets
                           ? "; write a minus sign, or for an <output> set brackets=\"negative\""
                           : "";
  throw InputError(
      {file, line},
      fmt::format("column {} needs a number, but {}{}", column_title(*this, column),
                  cell.empty() ? "is empty" : "holds \"" + excerpt(cell) + '"', advice));
}

std::string_view Table::unit_of(std::size_t column) const {
  if (column < units.size() && !units[column].empty()) return units[column];
  return column < header.cells.size() ? split_heading(header.cells[column]).unit : "";
}

double Table::converted(double value, std::size_t column, std::string_view wanted) const {
  const std::string_view stated = unit_of(column);
  if (wanted.empty() || stated.empty() || stated == wanted) return value;
  const auto from = parse_unit(stated);
  const auto to = parse_unit(wanted);
  if (!from || !to) return value;
  if (from->measures_same_as(*to)) return from->convert(value, *to);
  throw InputError(place(header),
                   fmt::format("column {} is in {}, which cannot be converted to the {} of the "
                               "study; correct one of the two units",
                               column_title(*this, column), stated, wanted));
}

std::vector<double> Table::numbers(std::size_t column) const {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const Record& row : rows) values.push_back(number(row, column));
  return values;
}

Table parse_table(std::string_view text, std::string file, const TableOptions& options) {
  TableReader reader(text, std::move(file), options);
  std::vector<Record> rows;
  for (Record row; reader.next(row);) {
    row.cells.resize(std::max(row.cells.size(), reader.head().header.cells.size()));
    rows.push_back(row);
  }
  Table table = reader.finish();
  table.rows = std::move(rows);
  return table;
}

std::string table_text(std::string bytes, const std::string& file, TableOptions& options) {
  if (is_workbook(bytes)) {
    options.separator = ',';
    options.style = {'.', 0, options.style.brackets};
    return sheet_as_csv(bytes, file, options.sheet, options.headings);
  }
  if (!options.sheet.empty())
    throw InputError({file},
                     "it is not an xlsx workbook, so it has no sheets; remove sheet=\"...\"");
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError(
        {file},
        "this workbook is in the old xls format, or has a password; save it as xlsx or CSV");
  return text_of_file(std::move(bytes), file);
}

Table read_table(const std::filesystem::path& path, const TableOptions& options,
                 const Place& named_at) {
  TableOptions known = options;
  const std::string text = table_text(read_bytes(path, named_at), path.generic_string(), known);
  return parse_table(text, path.generic_string(), known);
}

}  // namespace ballast::text
