#include "ballast/study/catalogue.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/text/strings.h"
#include "ballast/text/table.h"

namespace ballast::study {
namespace {

std::vector<std::string> catalogue_names(const text::Table& table, std::size_t key) {
  std::vector<std::string> names;
  for (const text::Record& row : table.rows) {
    const std::string& name = row.cells[key];
    if (name.empty()) throw InputError(table.place(row), "this row has no name; give it one");
    if (const auto earlier = text::position_of(names, name)) {
      throw InputError(table.place(row),
                       fmt::format("\"{}\" is already on line {}; rename one of them", name,
                                   table.rows[*earlier].line));
    }
    names.push_back(name);
  }
  return names;
}

/// A column with any number in it holds numbers, so that a mistyped one is an error and not text.
Catalogue::Column catalogue_column(const text::Table& table, std::size_t index) {
  Catalogue::Column column{.name = table.header.cells[index]};
  if (std::any_of(table.rows.begin(), table.rows.end(), [&](const text::Record& row) {
        return table.find_number(row, index).has_value();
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
  const text::Table table = text::read_table(
      design.path("catalogue"), {.headings = {design.find("key").value_or("name")}}, design.place);
  if (table.header.cells.empty() || table.rows.empty()) {
    throw InputError({table.file},
                     "a catalogue needs a row of column names, then a row for each choice");
  }
  const std::size_t key =
      design.has("key") ? table.column(design.text("key")) : table.find_column("name").value_or(0);
  Catalogue catalogue{.names = catalogue_names(table, key), .header = table.place(table.header)};
  if (const auto wanted = design.find("columns")) {
    for (const std::string_view name : text::split(*wanted, ',')) {
      catalogue.columns.push_back(catalogue_column(table, table.column(name)));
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
