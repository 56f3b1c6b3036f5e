#include "ballast/starter/offers/table_shape.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ballast/adapters/selectors/columns.h"
#include "ballast/adapters/selectors/year_headings.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/numbers/missing.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostCategories = 50;
/// Fewer rows of bare numbers are settings, each with its own meaning.
constexpr std::size_t kFewestBareRows = 12;

bool is_regular(const text::Table& table) {
  constexpr std::size_t kMostTitleLines = 8;
  const std::vector<std::string>& headings = table.header.cells;
  if (table.rows.empty() || table.preamble.size() > kMostTitleLines) return false;
  if (headings.empty() && table.rows.size() < kFewestBareRows) return false;
  if (headings.size() == 1 && table.rows.size() < 3) return false;
  if (std::ranges::any_of(headings, [](const std::string& heading) {
        return heading.find('=') != std::string::npos || heading.ends_with(':') ||
               heading.size() > 120;
      }))
    return false;
  const std::size_t width = headings.empty() ? table.rows[0].cells.size() : headings.size();
  return std::ranges::all_of(table.rows, [&](const text::Record& row) {
    return row.cells.size() == width &&
           !(text::splits_on_blanks(table.separator) && row.cells.back().empty()) &&
           std::ranges::none_of(row.cells,
                                [](const std::string& cell) { return cell == "=" || cell == ":"; });
  });
}

std::size_t count_distinct(const std::vector<std::string>& cells) {
  return std::set(cells.begin(), cells.end()).size();
}

bool rises(const text::Table& table, std::size_t column) {
  std::vector<double> times;
  for (const text::Record& row : table.rows) {
    auto time = text::parse_date(row.cells[column]);
    if (!time) time = table.find_number(row, column);
    if (!time) return false;
    times.push_back(*time);
  }
  return std::ranges::is_sorted(times) && times.front() < times.back();
}

void find_identity(TableShape& shape, const std::vector<std::size_t>& keys) {
  std::vector<std::string> joined(shape.table.rows.size());
  for (const std::size_t column : keys) {
    const std::size_t count = shape.first_rows(column).size();
    if (count == joined.size()) return shape.identity.assign(1, column);
    if (count == 1) continue;
    shape.identity.push_back(column);
    for (std::size_t r = 0; r < joined.size(); ++r)
      joined[r] += shape.table.rows[r].cells[column] + '\n';
    if (count_distinct(joined) == joined.size()) return;
  }
  shape.identity.clear();
}

}  // namespace

std::string TableShape::column_name(std::size_t column) const {
  const std::vector<std::string>& headings = table.header.cells;
  const bool is_named = column < headings.size() && !headings[column].empty() &&
                        std::ranges::count(headings, headings[column]) == 1;
  return is_named ? headings[column] : fmt::format("#{}", column + 1);
}

std::string TableShape::column_title(std::size_t column) const {
  constexpr std::size_t kLongestHeading = 30;
  std::string name = column_name(column);
  if (!name.starts_with('#')) return name;
  std::vector<std::string> words;
  std::vector<text::Record> lines = table.preamble;
  lines.push_back(table.header);
  for (const text::Record& line : lines) {
    if (column < line.cells.size() && line.cells.size() == table.header.cells.size() &&
        !line.cells[column].empty() && line.cells[column].size() <= kLongestHeading)
      words.push_back(line.cells[column]);
  }
  return words.empty() ? "column " + name : text::join(words, " ");
}

std::string TableShape::condition(const text::Record& row, std::size_t column) const {
  const auto quoted = [](const std::string& word) {
    if (word.find_first_of(",|=<>!'\"") == std::string::npos) return word;
    const char quote = word.find('\'') == std::string::npos ? '\'' : '"';
    return quote + word + quote;
  };
  return quoted(column_name(column)) + '=' + quoted(row.cells[column]);
}

std::vector<const text::Record*> TableShape::first_rows(std::size_t column) const {
  std::set<std::string_view> seen;
  std::vector<const text::Record*> rows;
  for (const text::Record& row : table.rows) {
    if (seen.insert(row.cells[column]).second) rows.push_back(&row);
  }
  return rows;
}

std::optional<TableShape> shape_of_table(std::string_view source, text::TableOptions options) try {
  options.headings = adapters::year_headings(source);
  TableShape shape{text::parse_table(source, "", options)};
  const text::Table& table = shape.table;
  // The last line above the numbers may only describe the columns, which the one before it names.
  if (!table.preamble.empty() && table.preamble.back().cells.size() == table.header.cells.size() &&
      count_distinct(table.preamble.back().cells) > count_distinct(table.header.cells)) {
    options.headings = table.preamble.back().cells;
    shape.table = text::parse_table(source, "", options);
  }
  if (!is_regular(table)) return std::nullopt;
  std::vector<std::size_t> keys;
  for (std::size_t column = 0; column < table.rows[0].cells.size(); ++column) {
    bool has_numbers = false;
    bool has_words = false;
    for (const text::Record& row : table.rows) {
      const std::string& cell = row.cells[column];
      const bool is_number = table.find_number(row, column).has_value();
      has_numbers = has_numbers || is_number;
      has_words = has_words || !(is_number || cell.empty() || text::marks_missing(cell) ||
                                 text::whole_number(cell));
    }
    if (has_words && table.header.cells.empty()) return std::nullopt;
    const bool is_key =
        !table.header.cells.empty() && adapters::is_key_heading(table.header.cells[column]);
    if (has_numbers && !has_words && !is_key) {
      shape.value_columns.push_back(column);
      continue;
    }
    if (!has_numbers && !has_words) continue;
    keys.push_back(column);
    const bool is_dated = text::parse_date(table.rows[0].cells[column]).has_value();
    if (!shape.time && (is_dated || !has_words) && rises(table, column)) shape.time = column;
    if (!has_words || is_dated) continue;
    shape.has_names = true;
    const std::string heading = text::lower(shape.column_name(column));
    const std::string first = text::lower(table.rows[0].cells[column]);
    const std::size_t count = shape.first_rows(column).size();
    if (count > 1 && count < table.rows.size() && count <= kMostCategories && first != "true" &&
        first != "false" && !heading.starts_with("unit") && !heading.starts_with("source") &&
        heading.find("descr") == std::string::npos && !heading.starts_with("comment"))
      shape.categories.push_back(column);
  }
  find_identity(shape, keys);
  return shape.value_columns.empty() ? std::nullopt : std::optional(std::move(shape));
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace ballast::starter
