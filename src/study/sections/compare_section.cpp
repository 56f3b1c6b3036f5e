#include "ballast/study/sections/compare_section.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/study/sections/design_table.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

/// Every pair is compared, and has its own rows in the results.
constexpr std::size_t kMostComparedDesigns = 100;

/// Other columns are ignored, so that rows of a pareto.csv can be used as they are. These would be
/// meant to have an effect.
void refuse_idle_columns(const text::Table& table, const Variables& variables) {
  std::vector<std::string> missing;
  for (const Variable& variable : variables.all) {
    const bool is_listed = table.find_column(variable.name).has_value();
    if (variable.role == Variable::Role::design && !is_listed) missing.push_back(variable.name);
    const bool is_constant = variable.role == Variable::Role::fixed && !variable.is_set;
    if (!is_listed || !(is_constant || variable.role == Variable::Role::uncertain)) continue;
    throw InputError(table.place(table.header),
                     fmt::format("{} is not a design variable, so its column would have no effect; "
                                 "make it a <design>, or remove the column",
                                 variable.name));
  }
  for (const std::string& heading : table.header.cells) {
    const auto meant = variables.find(heading) ? std::nullopt : text::nearest(heading, missing);
    if (!meant) continue;
    throw InputError(table.place(table.header),
                     fmt::format("no variable named \"{}\"; did you mean \"{}\"?",
                                 text::excerpt(heading), *meant));
  }
  if (missing.size() < variables.design.size()) return;
  throw InputError(
      table.place(table.header),
      fmt::format("no column is a design variable; name them in the first row, as in {}",
                  text::join(missing, ",")));
}

std::optional<std::size_t> column_of_names(const text::Table& table, const Variables& variables) {
  std::vector<bool> is_variable(table.header.cells.size());
  for (const Variable& variable : variables.all) {
    if (const auto column = table.find_column(variable.name)) is_variable[*column] = true;
  }
  for (const char* heading : {"name", "label"}) {
    if (const auto column = table.find_column(heading); column && !is_variable[*column])
      return column;
  }
  for (std::size_t column = 0; column < is_variable.size(); ++column) {
    const auto is_text = [&](const text::Record& row) {
      return !row.cells[column].empty() && !text::whole_number(row.cells[column]);
    };
    if (!is_variable[column] && std::ranges::any_of(table.rows, is_text)) return column;
  }
  return std::nullopt;
}

}  // namespace

CompareSection parse_compare(const Element& element, const Variables& variables) {
  element.allow({"designs", "sheet", "summary"}, {"minimize", "maximize", "chance"});
  CompareSection section{.place = element.place};
  for (const Element& child : element.children) {
    if (child.tag == "chance") {
      section.chances.push_back(parse_chance(child, true));
    } else {
      add_objective(child, true, section.objectives);
    }
  }
  // A study that --set has left without design variables can still be used with `eval`.
  if (variables.design.empty() && std::ranges::any_of(variables.all, &Variable::is_set))
    return section;
  if (variables.design.empty())
    element.fail("there are no designs without a <design> variable; add one");
  const text::Table table = read_design_table(element, "designs", variables);
  if (table.rows.size() > kMostComparedDesigns) {
    element.fail(
        fmt::format("{} has {} designs, and at most {} can be compared; keep the rows that matter",
                    table.file, table.rows.size(), kMostComparedDesigns),
        "designs");
  }
  refuse_idle_columns(table, variables);
  section.designs = designs_in(table, variables, true);
  const std::optional<std::size_t> names = column_of_names(table, variables);
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    const text::Record& row = table.rows[r];
    if (const auto breach = variables.find_breach(section.designs[r]))
      throw InputError(table.place(row), *breach + "; change or remove this row");
    std::string name =
        names && !row.cells[*names].empty() ? row.cells[*names] : fmt::format("design {}", r + 1);
    if (text::position_of(section.names, name)) {
      throw InputError(
          table.place(row),
          fmt::format("two designs are named \"{}\"; give each its own, in a column \"name\"",
                      text::excerpt(name)));
    }
    section.names.push_back(std::move(name));
  }
  return section;
}

}  // namespace ballast::study
