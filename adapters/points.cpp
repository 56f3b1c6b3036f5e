#include "ballast/adapters/points.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/csv.h"

namespace ballast::adapters {

std::string describe_point(const study::Variables& variables, const evaluate::Point& point) {
  std::vector<std::string> values;
  for (std::size_t i = 0; i < variables.all.size(); ++i) {
    const study::Variable& variable = variables.all[i];
    const bool is_constant = variable.role == study::Variable::Role::fixed && !variable.is_set &&
                             point[i] == variable.value;
    if (is_constant && !(variables.design.empty() && variables.uncertain.empty())) continue;
    values.push_back(fmt::format(
        "{} = {}", variable.name,
        variable.labels.empty() ? text::format_rounded(point[i], 6) : variable.text(point[i])));
  }
  std::string advice;
  for (const study::Uncertain& input : variables.uncertain) {
    if (input.effect == study::Uncertain::Effect::replaces && point[input.variable] < 0 &&
        input.uncertainty.can_cross_zero()) {
      advice += fmt::format(
          "{} was drawn below zero: if the model needs it positive, truncate it with min=\"0\". ",
          input.name);
    }
  }
  return advice + (values.empty() ? "the model's defaults" : text::join(values));
}

evaluate::PointWriter point_writer(const study::Variables& variables,
                                   const std::vector<evaluate::Output>& outputs) {
  text::CsvWriter header;
  header.cells(variables.names())
      .cells(text::names_of(outputs))
      .cell("status")
      .cell("reason")
      .end_row();
  return {
      .describe = [&](const evaluate::Point& point) { return describe_point(variables, point); },
      .header = header.take(),
      .row =
          [&variables, count = outputs.size()](const evaluate::Point& point,
                                               const evaluate::Outcome& outcome) {
            text::CsvWriter row;
            for (std::size_t i = 0; i < variables.all.size(); ++i) {
              const study::Variable& variable = variables.all[i];
              variable.labels.empty() ? row.cell(point[i]) : row.cell(variable.text(point[i]));
            }
            for (std::size_t i = 0; i < count; ++i)
              outcome.ok() ? row.cell(outcome.values[i]) : row.cell("");
            return row.cell(outcome.ok() ? "ok" : "failed").cell(outcome.failure).end_row().take();
          }};
}

void follow_derived(const study::Variables& variables, std::vector<bool>& used) {
  variables.follow_derived(used);
}

void warn_of_unused(const study::Variables& variables, std::vector<bool> used, const Warn& warn,
                    const std::function<std::string(const std::string&)>& advice) {
  follow_derived(variables, used);
  for (std::size_t i = 0; i < used.size(); ++i) {
    const study::Variable& variable = variables.all[i];
    const bool varies = variable.role == study::Variable::Role::design ||
                        variable.role == study::Variable::Role::uncertain;
    if (used[i] || !varies) continue;
    if (const std::string why = advice ? advice(variable.name) : ""; !why.empty()) {
      warn(located(variable.place, fmt::format("\"{}\" changes nothing: {}", variable.name, why)));
      continue;
    }
    warn(located(
        variable.place,
        fmt::format(
            "\"{0}\" is not used in any template, command or expression, so it changes nothing; "
            "write {{{{{0}}}}} where the model takes it, or remove it",
            variable.name)));
  }
}

std::vector<double> extreme_values(const study::Variables& variables, std::size_t variable) {
  if (variables.all[variable].role == study::Variable::Role::fixed)
    return {variables.all[variable].value};
  for (const study::Design& design : variables.design) {
    for (const auto& setting : design.settings) {
      if (setting.variable == variable) return setting.values;
    }
    if (design.variable == variable) return {design.min, design.nearest(design.max)};
  }
  for (const study::Uncertain& input : variables.uncertain) {
    if (input.variable != variable) continue;
    if (!input.values.empty()) return input.values;
    const uq::Distribution& drawn = input.uncertainty.marginal.central();
    if (!std::isfinite(drawn.lowest()) || !std::isfinite(drawn.highest())) return {};
    if (!variables.all[variable].is_count) return {drawn.lowest(), drawn.highest()};
    return {std::ceil(drawn.lowest()), std::floor(drawn.highest())};
  }
  return {};
}

double finite_value(const study::Variables& variables, const evaluate::Point& point,
                    std::size_t variable) {
  if (std::isfinite(point[variable])) return point[variable];
  throw InputError(
      variables.all[variable].place,
      fmt::format("{} evaluates to {} at {}; guard the expression, or narrow the ranges",
                  variables.all[variable].name, point[variable], describe_point(variables, point)));
}

}  // namespace ballast::adapters
