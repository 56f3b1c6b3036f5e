#include "ballast/study/catalogue.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "ballast/study/table_attributes.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::study {
namespace {

std::vector<std::string> catalogue_names(const text::Table& table, std::size_t key) {
  std::vector<std::string> names;
  std::unordered_map<std::string_view, int> lines;
  for (const text::Record& row : table.rows) {
    const std::string& name = row.cells[key];
    if (name.empty()) throw InputError(table.place(row), "this row has no name; give it one");
    if (const auto [earlier, is_new] = lines.emplace(name, row.line); !is_new) {
      throw InputError(
          table.place(row),
          fmt::format("\"{}\" is already on line {}; rename one of them", name, earlier->second));
    }
    names.push_back(name);
  }
  return names;
}

/// A column with any number in it holds numbers, so that a mistyped one is an error and not text.
/// A column of prices such as "€345" stays text, which a template writes unchanged.
Catalogue::Column catalogue_column(const text::Table& table, std::size_t index) {
  Catalogue::Column column{.name = table.header.cells[index],
                           .unit = std::string(table.unit_of(index))};
  if (std::any_of(table.rows.begin(), table.rows.end(), [&](const text::Record& row) {
        return table.find_number(row, index) && (text::whole_number(row.cells[index]) ||
                                                 text::whole_number(row.cells[index], {',', ' '}));
      })) {
    column.values = table.numbers(index);
    return column;
  }
  for (const text::Record& row : table.rows) {
    column.values.push_back(static_cast<double>(column.labels.size()));
    column.labels.push_back(row.cells[index]);
  }
  return column;
}

}  // namespace

Catalogue read_catalogue(const Element& design) {
  text::Table table = read_named_table(design, "catalogue", {design.find("key").value_or("name")});
  text::remove_summary_rows(table, text::RowKind::choices, summary_rule(design));
  if (table.header.cells.empty() || table.rows.empty()) {
    throw InputError({table.file},
                     "a catalogue needs a row of column names, then a row for each choice");
  }
  const std::size_t key =
      design.has("key") ? table.column(design.text("key")) : table.find_column("name").value_or(0);
  Catalogue catalogue{.names = catalogue_names(table, key), .header = table.place(table.header)};
  for (const text::Record& row : table.rows) catalogue.lines.push_back(row.line);
  if (const auto wanted = design.find("columns")) {
    for (const std::string_view name : text::split(*wanted, ',')) {
      const std::size_t column = table.column(name);
      catalogue.columns.push_back(catalogue_column(table, column));
      if (!text::equal_ignoring_case(table.header.cells[column], name))
        catalogue.columns.back().name = name;
    }
    return catalogue;
  }
  for (std::size_t i = 0; i < table.header.cells.size(); ++i) {
    if (i != key && !table.header.cells[i].empty())
      catalogue.columns.push_back(catalogue_column(table, i));
  }
  return catalogue;
}

}  // namespace ballast::study
