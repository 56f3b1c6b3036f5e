#include "ballast/starter/rheia_spaces.h"

#include <fmt/format.h>

#include <cmath>

#include "ballast/starter/xml_text.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

/// Whether the cell is `second` rather than `first`.
bool is_second(const text::Table& table, const text::Record& row, const char* heading,
               const char* first, const char* second) {
  const std::string& cell = row.cells[table.column(heading)];
  if (text::equal_ignoring_case(cell, first) || text::equal_ignoring_case(cell, second))
    return text::equal_ignoring_case(cell, second);
  throw InputError(table.place(row), fmt::format("{} is \"{}\"; write {} or {}", heading,
                                                 text::excerpt(cell), first, second));
}

}  // namespace

std::string RheiaVariable::element() const {
  if (!deviation && !upper_bound)
    return "    " + xml_tag("fixed", {{"name", name}, {"value", tidy_number(value)}}) + "\n";
  Attributes spread;
  if (deviation) {
    const double centre = upper_bound ? 0 : value;
    const double size =
        deviation->size * (deviation->relative && !upper_bound ? std::abs(value) : 1);
    spread = deviation->gaussian ? Attributes{{"distribution", "normal"},
                                              {"mean", tidy_number(centre)},
                                              {"sd", tidy_number(size)}}
                                 : Attributes{{"distribution", "uniform"},
                                              {"min", tidy_number(centre - size)},
                                              {"max", tidy_number(centre + size)}};
  }
  if (!upper_bound) {
    spread.insert(spread.begin(), {"name", name});
    return "    " + xml_tag("uncertain", spread) + "\n";
  }
  const Attributes range{
      {"name", name}, {"min", tidy_number(value)}, {"max", tidy_number(*upper_bound)}};
  if (!deviation) return "    " + xml_tag("design", range) + "\n";
  spread.emplace_back("relative", deviation->relative ? "true" : "");
  return fmt::format("    {}\n      {}\n    </design>\n", xml_tag("design", range, ">"),
                     xml_tag("tolerance", spread));
}

text::Table parse_rheia_space(std::string_view utf8, const std::string& file) {
  const std::string lower = text::lower(utf8);
  const bool stochastic = lower.find("absolute") != std::string::npos ||
                          lower.find("relative") != std::string::npos ||
                          lower.find("deviation") != std::string::npos;
  const std::vector<std::string> headings =
      stochastic ? std::vector<std::string>{"name", "relation", "distribution", "deviation"}
                 : std::vector<std::string>{"name", "type", "value", "upper_bound"};
  if (lower.find(headings[1]) != std::string::npos && lower.find(headings[2]) != std::string::npos)
    return text::parse_table(utf8, file, {.headings = headings});
  text::Table table{.file = file,
                    .header = {1, headings},
                    .styles = std::vector<text::NumberStyle>(headings.size())};
  table.rows =
      text::split_records(utf8, utf8.find(',') == std::string_view::npos ? text::kAnyBlanks : ',');
  for (text::Record& row : table.rows) row.cells.resize(headings.size());
  return table;
}

std::vector<RheiaVariable> read_design_space(const text::Table& table) {
  std::vector<RheiaVariable> variables;
  for (const text::Record& row : table.rows) {
    const bool is_design = is_second(table, row, "type", "par", "var");
    RheiaVariable variable{row.cells[table.column("name")],
                           table.number(row, table.column("value"))};
    if (variable.name.empty() || text::position_of(text::names_of(variables), variable.name))
      throw InputError(table.place(row), "each row needs a unique name");
    if (is_design) variable.upper_bound = table.number(row, table.column("upper_bound"));
    if (variable.upper_bound.value_or(HUGE_VAL) < variable.value)
      throw InputError(table.place(row),
                       variable.name + ": the lower bound is above the upper bound; swap them");
    variables.push_back(std::move(variable));
  }
  if (variables.empty()) throw InputError({table.file}, "the file lists no variables");
  return variables;
}

void read_stochastic_space(const text::Table& table, std::vector<RheiaVariable>& variables) {
  const std::vector<std::string> names = text::names_of(variables);
  for (const text::Record& row : table.rows) {
    const std::string& name = row.cells[table.column("name")];
    const auto position = text::position_of(names, name);
    if (!position) {
      throw InputError(table.place(row), fmt::format("the design space has no \"{}\"{}", name,
                                                     text::did_you_mean(name, names)));
    }
    RheiaVariable& variable = variables[*position];
    if (variable.deviation) throw InputError(table.place(row), name + " is listed twice; keep one");
    const RheiaVariable::Deviation deviation{
        is_second(table, row, "relation", "absolute", "relative"),
        is_second(table, row, "distribution", "Uniform", "Gaussian"),
        table.number(row, table.column("deviation"))};
    if (deviation.size < 0) throw InputError(table.place(row), "a deviation cannot be negative");
    const bool has_spread =
        deviation.size > 0 && (!deviation.relative || variable.upper_bound || variable.value != 0);
    if (has_spread) variable.deviation = deviation;
  }
}

}  // namespace ballast::starter
