#include "ballast/models/weather/reading/series_sheet.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/models/weather/clock/timeline.h"
#include "ballast/models/weather/reading/headings.h"
#include "ballast/text/tables/table_layout.h"

namespace ballast::models {
namespace {

/// The columns of numbers that do not tell the time or count the rows.
std::vector<std::size_t> value_columns(const text::Table& table) {
  std::vector<std::size_t> columns;
  const std::vector<std::string>& headings = table.header.cells;
  const std::size_t width = std::max(headings.size(), table.rows[0].cells.size());
  for (std::size_t column = 0; column < width; ++column) {
    if (column < headings.size() &&
        std::ranges::count(time_headings(), heading_name(headings[column])) > 0)
      continue;
    const std::size_t sample = std::min<std::size_t>(table.rows.size(), 48);
    std::size_t numbers = 0, counting = 0;
    for (std::size_t row = 0; row < sample; ++row) {
      const std::vector<std::string>& cells = table.rows[row].cells;
      if (column >= cells.size() || !text::could_be_number(cells[column])) continue;
      ++numbers;
      if (cells[column] == std::to_string(row) || cells[column] == std::to_string(row + 1))
        ++counting;
    }
    if (2 * numbers > sample && (counting < sample || width == 1)) columns.push_back(column);
  }
  return columns;
}

}  // namespace

SeriesSheet read_series_sheet(const std::filesystem::path& path,
                              const std::vector<std::string_view>& headings, std::string_view what,
                              std::string_view example) {
  std::vector<std::string_view> known = time_headings();
  known.insert(known.end(), headings.begin(), headings.end());
  const auto [content, options] = read_sheet_text(path, known);
  auto [table, preamble] = parse_sheet(content, path.string(), known, options);
  std::optional<std::size_t> column = find_aliased(table, headings);
  if (!column) {
    const std::vector<std::size_t> columns = value_columns(table);
    if (columns.size() != 1) {
      throw InputError(
          table.place(table.header.cells.empty() ? table.rows[0] : table.header),
          fmt::format("{} columns of numbers could be {}; name the right one \"{}\"",
                      columns.empty() ? "no" : std::to_string(columns.size()), what, example));
    }
    column = columns[0];
  }
  return {std::move(table), std::move(preamble), *column};
}

}  // namespace ballast::models
