#include "ballast/adapters/selectors/columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/numbers/missing.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/tree_path.h"

namespace ballast::adapters {
namespace {

bool is_position(std::string_view name) {
  return name.starts_with('#') && text::parse_number(name.substr(1));
}

/// Two numbers take every heading from one to the other, whether or not they are headings.
std::vector<std::size_t> columns_between(const text::PackedTable& table, std::string_view first,
                                         std::string_view last) {
  const std::vector<std::string>& headings = table.head.header.cells;
  std::vector<std::size_t> columns;
  const auto low = text::parse_number(first);
  const auto high = text::parse_number(last);
  if (low && high) {
    for (std::size_t i = 0; i < headings.size(); ++i) {
      const auto number = text::parse_number(headings[i]);
      if (number && *low <= *number && *number <= *high) columns.push_back(i);
    }
    return columns;
  }
  const std::size_t end = column_named(table, last);
  for (std::size_t i = column_named(table, first); i <= end; ++i) columns.push_back(i);
  return columns;
}

/// A stray word in a column of numbers must be reported, and not make the column one of text.
bool holds_numbers(const text::PackedTable& table, std::size_t column) {
  std::size_t numbers = 0;
  std::size_t words = 0;
  table.for_each_cell(column, [&](const text::PackedTable::Cell& cell) {
    if (table.head.find_number(cell.text, column, cell.line)) {
      ++numbers;
    } else if (!cell.text.empty() && !text::marks_missing(cell.text) &&
               !text::whole_number(cell.text)) {
      ++words;
    }
  });
  return 2 * numbers > words;
}

std::vector<std::size_t> columns_like(const text::PackedTable& table, const std::string& pattern,
                                      const std::vector<std::string>& keys) {
  const std::vector<std::string>& headings = table.head.header.cells;
  std::vector<bool> is_key(std::max(table.columns(), headings.size()));
  for (const std::string& key : keys) is_key[column_named(table, key)] = true;
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < is_key.size(); ++i) {
    const std::string heading = i < headings.size() ? headings[i] : "";
    if (!is_key[i] && text::fits_pattern(heading, pattern) &&
        (headings.empty() || !is_key_heading(heading)) && holds_numbers(table, i))
      columns.push_back(i);
  }
  return columns;
}

/// A first row with numbers among its names is a header only if a selector names one of them.
std::string hint_for(const text::PackedTable& table, const std::string& wanted) {
  if (!table.head.header.cells.empty()) return text::did_you_mean(wanted, table.head.header.cells);
  std::vector<std::string> first_row;
  table.for_each_row([&](const text::Record& row) {
    if (first_row.empty()) first_row = row.cells;
  });
  return text::nearest(wanted, first_row) ? text::did_you_mean(wanted, first_row)
                                          : "; the file has no row of column names";
}

}  // namespace

Columns columns_named(const text::PackedTable& table, const std::string& wanted,
                      const std::vector<std::string>& keys) {
  const std::vector<std::string>& headings = table.head.header.cells;
  if (const auto column = table.head.find_column(wanted)) return {{*column}};
  const std::size_t dots = wanted.find("..");
  if (dots == std::string::npos && wanted.find('*') == std::string::npos) {
    if (is_position(wanted)) return {{column_named(table, wanted)}};
    return {.problem = fmt::format("no column named \"{}\"{}", wanted, hint_for(table, wanted))};
  }
  const std::string_view range = wanted;
  Columns columns{dots == std::string::npos
                      ? columns_like(table, wanted, keys)
                      : columns_between(table, text::trim(range.substr(0, dots)),
                                        text::trim(range.substr(dots + 2)))};
  if (columns.picked.empty()) {
    columns.problem =
        fmt::format("no column of numbers fits \"{}\"{}", wanted, text::choose_from(headings));
  }
  return columns;
}

std::vector<std::string> telling_headings(const std::string& wanted,
                                          std::vector<std::string> keys) {
  const std::size_t dots = wanted.find("..");
  // A number may be a cell of any row, so a range of numbers cannot show which is the header.
  if (dots == std::string::npos || !text::parse_number(wanted.substr(0, dots)))
    keys.emplace(keys.begin(), text::trim(std::string_view(wanted).substr(0, dots)));
  std::erase_if(keys,
                [](const std::string& heading) { return heading == "*" || is_position(heading); });
  return keys;
}

std::size_t column_named(const text::PackedTable& table, std::string_view name) {
  const auto position = is_position(name) && !table.head.find_column(name)
                            ? text::parse_number(name.substr(1))
                            : std::nullopt;
  if (!position) return table.head.column(name);
  const std::size_t width = std::max(table.columns(), table.head.header.cells.size());
  if (*position < 1 || *position > static_cast<double>(width)) {
    throw InputError({table.head.file},
                     fmt::format("there is no column {}; they are #1 to #{}", name, width));
  }
  return static_cast<std::size_t>(*position) - 1;
}

bool is_key_heading(std::string_view heading) {
  static const std::vector<std::string_view> keys = text::words(
      "id index name label code no nr year month week day hour minute time t date datetime "
      "timestamp timestep "
      "timesteps time_step timeslice step snapshot snapshots period season vintage node bus zone "
      "region mode mode_of_operation");
  const std::string name = text::lower(text::split_heading(heading).name);
  return heading.empty() || name.ends_with("_id") || name.starts_with("unnamed") ||
         std::ranges::count(keys, name) > 0;
}

}  // namespace ballast::adapters
