#include "ballast/adapters/selectors/year_headings.h"

#include <algorithm>
#include <cmath>

#include "ballast/text/strings.h"
#include "ballast/text/tables/table_layout.h"

namespace ballast::adapters {
namespace {

/// Whole numbers that rise, and are years or follow one another, with no word after the first.
bool is_row_of_years(const text::Record& row) {
  std::vector<double> numbers;
  for (const std::string& cell : row.cells) {
    const auto number = text::parse_number(cell);
    if (!number) continue;
    if (!std::ranges::all_of(cell, text::is_digit) ||
        (!numbers.empty() && *number <= numbers.back()))
      return false;
    numbers.push_back(*number);
  }
  if (numbers.empty()) return false;
  const bool is_count = numbers.size() > 2 && numbers[0] <= 1 &&
                        numbers.size() < row.cells.size() &&
                        numbers.back() - numbers[0] == static_cast<double>(numbers.size() - 1);
  return is_count || (numbers[0] >= 1900 && numbers.back() <= 2200 &&
                      (numbers.size() > 1 || !text::parse_number(row.cells[0])));
}

}  // namespace

std::vector<std::string> year_headings(std::string_view table) {
  constexpr std::size_t kMostTitleRows = 30;
  const text::TableLayout layout = text::detect_layout(table, {});
  const std::vector<text::Record> rows =
      text::split_records(table, layout.separator, kMostTitleRows);
  const auto first = std::ranges::find_if(rows, [](const text::Record& row) {
    return !text::is_decoration(row) && std::ranges::any_of(row.cells, text::could_be_number);
  });
  const bool has_own_header = layout.header && *layout.header < rows.size() &&
                              first != rows.end() && rows[*layout.header].line < first->line &&
                              rows[*layout.header].cells.size() >= first->cells.size();
  if (first == rows.end() || has_own_header || !is_row_of_years(*first)) return {};
  std::vector<std::string> headings = first->cells;
  std::erase(headings, "");
  return headings;
}

}  // namespace ballast::adapters
