#include "ballast/cli/points_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/summary_rows.h"

namespace ballast::cli {
namespace {

/// A spreadsheet may have rounded a value to this relative error.
constexpr double kRoundedDesign = 1e-6;

bool is_result_column(const std::string& heading, const std::vector<evaluate::Output>& outputs) {
  return heading == "status" || heading == "reason" || heading == "design" ||
         heading == "failed_runs" ||
         std::any_of(outputs.begin(), outputs.end(), [&](const evaluate::Output& output) {
           return heading == output.name || heading.starts_with(output.name + "_");
         });
}

/// Refuses a row that breaks a <require>, or gives an uncertain integer a fraction. `coordinates`
/// has the row's choices, and `point` its other values.
void require_allowed(const study::Variables& variables, std::vector<double> coordinates,
                     const evaluate::Point& point, const Place& row) {
  for (const study::Uncertain& input : variables.uncertain) {
    const double value = point[input.variable];
    if (variables.all[input.variable].is_count && value != std::floor(value))
      throw InputError(row, fmt::format("{} takes whole numbers, not {}", input.name, value));
  }
  if (variables.conditions.empty()) return;
  study::Variables of_row = variables;
  for (std::size_t i = 0; i < point.size(); ++i) of_row.all[i].value = point[i];
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
    const study::Design& design = variables.design[axis];
    if (design.kind != study::Design::Kind::choice) coordinates[axis] = point[design.variable];
  }
  if (const auto breach = of_row.find_breach(coordinates))
    throw InputError(row, *breach + "; change or remove this row");
}

}  // namespace

PointsFile::PointsFile(const std::filesystem::path& file, study::Study& study)
    : known_(study.variables.names()) {
  std::vector<models::InputSpec> inputs;
  if (study.model_type == "builtin")
    inputs = adapters::find_system(study.model.text("name"), study.model.place).inputs;
  std::erase_if(inputs, [&](const auto& input) { return study.variables.find(input.name); });
  for (const models::InputSpec& input : inputs) known_.push_back(input.name);

  table_ = text::read_table(file, {.headings = known_});
  text::remove_summary_rows(table_, text::RowKind::choices, text::SummaryRule::check, false);
  if (table_.header.cells.empty()) {
    throw InputError({table_.file, 1},
                     "the first row must name the variables, such as " + text::join(known_, ","));
  }
  if (table_.rows.empty()) throw InputError({table_.file}, "there is no row under the header");

  for (study::Variable& variable : study.variables.all) {
    const auto column = table_.find_column(variable.name);
    if (!column || variable.labels.empty() || variable.role != study::Variable::Role::fixed)
      continue;
    for (const text::Record& row : table_.rows) {
      const std::string& word = row.cells[*column];
      if (!word.empty() && !variable.parse(word)) variable.labels.push_back(word);
    }
  }
  for (const models::InputSpec& input : inputs) {
    if (!table_.find_column(input.name)) continue;
    study.variables.all.push_back({.name = input.name,
                                   .unit = input.unit,
                                   .place = table_.place(table_.header),
                                   .value = input.default_value,
                                   .labels = input.choices});
  }
}

void PointsFile::refuse_misspelt_columns(const study::Variables& variables,
                                         const std::vector<evaluate::Output>& outputs,
                                         const Warn& warn) const {
  std::vector<bool> taken(table_.header.cells.size());
  for (const study::Variable& variable : variables.all) {
    const auto column = table_.find_column(variable.name);
    if (!column) continue;
    taken[*column] = true;
    const std::string& heading = table_.header.cells[*column];
    const std::string_view unit = text::split_heading(heading).unit;
    // Nothing else says whether the model wants the values in that unit.
    if (!variable.unit.empty() || !text::parse_unit(unit) ||
        text::equal_ignoring_case(heading, variable.name))
      continue;
    throw InputError(
        table_.place(table_.header),
        fmt::format("the column \"{}\" has a unit, and the variable has none to convert "
                    "it to; give the variable unit=\"{}\", or name the column \"{}\"",
                    heading, unit, variable.name));
  }
  const bool none_taken = std::find(taken.begin(), taken.end(), true) == taken.end();
  for (std::size_t column = 0; column < taken.size(); ++column) {
    const std::string& heading = table_.header.cells[column];
    if (taken[column] || (!none_taken && (heading.empty() || is_result_column(heading, outputs))))
      continue;
    const std::string message =
        fmt::format("no variable named \"{}\"{}", heading, text::did_you_mean(heading, known_));
    const auto near = text::nearest(heading, known_);
    if (none_taken || (near && !table_.find_column(*near)))
      throw InputError(table_.place(table_.header), message);
    warn(located(table_.place(table_.header),
                 fmt::format("no variable is named \"{}\", so its column is ignored", heading)));
  }
}

double PointsFile::choice(const study::Design& design, const text::Record& row,
                          std::size_t column) const {
  auto coordinate = design.parse(row.cells[column]);
  if (const auto number = coordinate ? std::nullopt : table_.find_number(row, column))
    coordinate = design.parse(text::format_number(*number));
  if (coordinate) return *coordinate;
  throw InputError(table_.place(row),
                   fmt::format("{} has no choice \"{}\"{}", design.name, row.cells[column],
                               text::did_you_mean(row.cells[column], design.choices)));
}

std::vector<evaluate::Point> PointsFile::points(const study::Variables& variables,
                                                const std::vector<evaluate::Output>& outputs,
                                                const std::vector<std::string>& overridden,
                                                const Warn& warn) const {
  refuse_misspelt_columns(variables, outputs, warn);
  std::vector<std::optional<std::size_t>> columns;
  for (const study::Variable& variable : variables.all) {
    columns.push_back(table_.find_column(variable.name));
    if (!columns.back() || !text::position_of(overridden, variable.name)) continue;
    warn(fmt::format("--set {} replaces its column in {}", variable.name, table_.file));
    columns.back().reset();
  }

  std::vector<evaluate::Point> points;
  for (const text::Record& row : table_.rows) {
    std::vector<double> coordinates = variables.nominal_design();
    std::vector<std::optional<std::size_t>> left = columns;
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
      const study::Design& design = variables.design[axis];
      const auto column = columns[design.variable];
      if (column && design.kind == study::Design::Kind::integer &&
          std::fmod(table_.number(row, *column), 1) != 0) {
        throw InputError(table_.place(row), fmt::format("{} takes whole numbers, not {}",
                                                        design.name, row.cells[*column]));
      }
      if (!column || design.kind != study::Design::Kind::choice) continue;
      coordinates[axis] = choice(design, row, *column);
      left[design.variable].reset();
    }
    evaluate::Point& point =
        points.emplace_back(variables.point(coordinates, variables.nominal_draw()));
    for (std::size_t i = 0; i < point.size(); ++i) {
      if (left[i]) point[i] = variables.all[i].read(table_, row, *left[i]);
    }
    require_allowed(variables, std::move(coordinates), point, table_.place(row));
    for (const study::Derived& rule : variables.derived) {
      const double given = std::exchange(point[rule.variable], rule.expression(point));
      if (!left[rule.variable] || std::abs(given - point[rule.variable]) <= 1e-6 * std::abs(given))
        continue;
      throw InputError(table_.place(row),
                       fmt::format("{} is derived, and is {} here, not {}; remove its column",
                                   variables.all[rule.variable].name, point[rule.variable], given));
    }
  }
  return points;
}

std::vector<std::vector<double>> PointsFile::designs(const study::Variables& variables,
                                                     const std::vector<evaluate::Output>& outputs,
                                                     const Warn& warn) const {
  for (const study::Design& axis : variables.design) table_.column(axis.name);
  const std::vector<evaluate::Point> all = points(variables, outputs, {}, warn);
  std::vector<std::vector<double>> designs;
  for (const text::Record& row : table_.rows) {
    const evaluate::Point& point = all[designs.size()];
    std::vector<double>& design = designs.emplace_back();
    for (const study::Design& axis : variables.design) {
      const bool is_choice = axis.kind == study::Design::Kind::choice;
      const double value = design.emplace_back(
          is_choice ? choice(axis, row, table_.column(axis.name)) : point[axis.variable]);
      if (is_choice || std::abs(axis.nearest(value) - value) <= kRoundedDesign * std::abs(value))
        continue;
      throw InputError(table_.place(row),
                       fmt::format("{} is {}, and the surrogate knows only {}; change this row, or "
                                   "widen the study's range and run it with --reuse",
                                   axis.name, text::format_number(value), axis.range_text()));
    }
    const evaluate::Point usual = variables.point(design, variables.nominal_draw());
    for (std::size_t v = 0; v < usual.size(); ++v) {
      const study::Variable& variable = variables.all[v];
      if (variable.role == study::Variable::Role::design || !table_.find_column(variable.name) ||
          std::abs(point[v] - usual[v]) <= kRoundedDesign * std::abs(usual[v]))
        continue;
      throw InputError(table_.place(row),
                       fmt::format("{} is no design variable, so a prediction takes it from the "
                                   "study; remove its column, or use `ballast eval`",
                                   variable.name));
    }
  }
  return designs;
}

}  // namespace ballast::cli
