#include "ballast/study/sections/design_table.h"

#include <fmt/format.h>

#include "ballast/study/table_attributes.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

double coordinate_in(const text::Table& table, const text::Record& row, std::size_t column,
                     const Design& design) {
  const std::string& cell = row.cells[column];
  if (design.kind == Design::Kind::choice) {
    if (const auto choice = design.parse(cell)) return *choice;
    if (const auto number = table.find_number(row, column)) {
      if (const auto choice = design.parse(text::format_number(*number))) return *choice;
    }
    throw InputError(table.place(row),
                     fmt::format("{} has no choice \"{}\"{}", design.name, text::excerpt(cell),
                                 text::did_you_mean(cell, design.choices)));
  }
  const double value = table.converted(table.number(row, column), column, design.unit);
  if (const auto coordinate = design.parse(text::format_number(value))) return *coordinate + 0.0;
  throw InputError(table.place(row), fmt::format("{} is {}, but the study allows {}", design.name,
                                                 value, design.range_text()));
}

}  // namespace

text::Table read_design_table(const Element& element, std::string_view attribute,
                              const Variables& variables) {
  text::Table table = read_named_table(element, attribute, text::names_of(variables.design));
  text::remove_summary_rows(table, text::RowKind::choices, summary_rule(element), false);
  if (table.rows.empty()) {
    throw InputError({table.file},
                     "holds no design; give a row for each under the variables' names");
  }
  return table;
}

std::vector<std::vector<double>> designs_in(const text::Table& table, const Variables& variables,
                                            bool takes_values) {
  std::vector<std::vector<double>> designs(table.rows.size());
  for (const Design& design : variables.design) {
    if (takes_values && design.has_value && !table.find_column(design.name)) {
      for (std::vector<double>& each : designs) each.push_back(design.nominal);
      continue;
    }
    const std::size_t column = table.column(design.name);
    for (std::size_t r = 0; r < designs.size(); ++r)
      designs[r].push_back(coordinate_in(table, table.rows[r], column, design));
  }
  return designs;
}

}  // namespace ballast::study
