#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/study/catalogue.h"
#include "ballast/study/variables.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

using Role = Variable::Role;

std::size_t declare(Variables& variables, Variable variable) {
  if (variable.name == "study_dir" || variable.name == "run_dir") {
    throw InputError(variable.place,
                     fmt::format("\"{}\" is a reserved name; choose another", variable.name));
  }
  if (const auto earlier = variables.find(variable.name)) {
    throw InputError(variable.place,
                     fmt::format("a variable named \"{}\" is already at {}:{}; rename one of them",
                                 variable.name, variables.all[*earlier].place.file,
                                 variables.all[*earlier].place.line));
  }
  variables.all.push_back(std::move(variable));
  return variables.all.size() - 1;
}

std::size_t declare(Variables& variables, const Element& element, Role role) {
  return declare(variables, {.name = std::string(text::trim(element.text("name"))),
                             .role = role,
                             .unit = element.find("unit").value_or(""),
                             .place = element.place});
}

void read_design_range(const Element& element, Design& design) {
  element.allow({"name", "unit", "min", "max", "value", "type", "choices", "catalogue"},
                {"tolerance"});
  const bool integer = element.choice("type", {"real", "integer"}, "real") == "integer";
  design.kind = integer ? Design::Kind::integer : Design::Kind::real;
  design.min = element.number("min");
  design.max = element.number("max");
  if (design.min > design.max) {
    element.fail(fmt::format("min ({}) is above max ({})", design.min, design.max));
  }
  if (integer && (design.min != std::floor(design.min) || design.max != std::floor(design.max))) {
    element.fail("min and max of an integer must be whole numbers");
  }
  design.nominal = design.min / 2 + design.max / 2;
  if (integer) design.nominal = std::floor(design.nominal);
}

/// Choices that are all numbers reach the model as those numbers; others are text.
void set_choices(std::vector<std::string> choices, Design& design, Variable& variable) {
  design.kind = Design::Kind::choice;
  design.max = static_cast<double>(choices.size() - 1);
  Design::Setting own{.variable = design.variable};
  for (const std::string& choice : choices) {
    if (const auto number = text::parse_number(choice)) own.values.push_back(*number);
  }
  if (own.values.size() < choices.size()) {
    own.values.resize(choices.size());
    std::iota(own.values.begin(), own.values.end(), 0.0);
    variable.labels = choices;
  }
  variable.is_integer = std::all_of(choices.begin(), choices.end(), [](const std::string& choice) {
    return choice.find_first_not_of("-0123456789") == std::string::npos;
  });
  design.choices = std::move(choices);
  design.settings.push_back(std::move(own));
}

void read_design_choices(const Element& element, Design& design, Variables& variables) {
  element.allow({"name", "unit", "choices", "value", "type"}, {"tolerance"});
  const std::string list = element.text("choices");
  std::vector<std::string> choices;
  for (const std::string_view choice : text::split(list, ',')) {
    if (choice.empty()) element.fail("a choice is empty; remove the extra comma", "choices");
    if (text::position_of(choices, choice))
      element.fail(fmt::format("\"{}\" is listed twice", choice), "choices");
    choices.emplace_back(choice);
  }
  Variable& variable = variables.all[design.variable];
  set_choices(std::move(choices), design, variable);
  variable.is_count = element.choice("type", {"real", "integer"}, "real") == "integer";
  if (variable.is_count && !variable.is_integer)
    element.fail("the choices of an integer must be whole numbers", "choices");
}

void read_design_catalogue(const Element& element, Design& design, Variables& variables) {
  element.allow(
      {"name", "unit", "catalogue", "key", "columns", "prefix", "value", "sheet", "summary"});
  Catalogue catalogue = read_catalogue(element);
  set_choices(std::move(catalogue.names), design, variables.all[design.variable]);
  for (Catalogue::Column& column : catalogue.columns) {
    const std::size_t variable =
        declare(variables, {.name = element.find("prefix").value_or("") + column.name,
                            .role = Role::catalogue_column,
                            .unit = std::move(column.unit),
                            .place = catalogue.header,
                            .labels = std::move(column.labels)});
    if (!variables.all[variable].labels.empty())
      variables.all[variable].label_lines = catalogue.lines;
    design.settings.push_back({variable, std::move(column.values)});
  }
}

void read_design(const Element& element, Variables& variables) {
  const std::size_t variable = declare(variables, element, Role::design);
  Design design{.name = variables.all[variable].name,
                .unit = variables.all[variable].unit,
                .variable = variable};
  if (element.has("catalogue")) {
    read_design_catalogue(element, design, variables);
  } else if (element.has("choices")) {
    read_design_choices(element, design, variables);
  } else {
    read_design_range(element, design);
    variables.all[variable].is_integer = variables.all[variable].is_count =
        design.kind == Design::Kind::integer;
  }
  if (const auto written = element.find("value")) {
    const bool is_choice = design.kind == Design::Kind::choice;
    if (!is_choice) element.number("value");
    const auto coordinate = design.parse(text::trim(*written));
    if (!coordinate) {
      element.fail(is_choice ? fmt::format("value \"{}\" is not a choice{}", *written,
                                           text::did_you_mean(*written, design.choices))
                             : fmt::format("value ({}) must be a {}number from {} to {}", *written,
                                           design.kind == Design::Kind::integer ? "whole " : "",
                                           design.min, design.max),
                   "value");
    }
    design.nominal = *coordinate;
    design.has_value = true;
  }
  if (const Element* tolerance = element.child("tolerance")) {
    if (design.kind == Design::Kind::integer || !variables.all[variable].labels.empty()) {
      tolerance->fail(
          "an integer or text variable cannot have a tolerance; use an <uncertain> factor");
    }
    variables.all[variable].is_integer = variables.all[variable].is_count = false;
    variables.uncertain.push_back({.name = design.name,
                                   .variable = variable,
                                   .effect = tolerance->flag("relative") ? Uncertain::Effect::scales
                                                                         : Uncertain::Effect::adds,
                                   .uncertainty = parse_uncertainty(*tolerance, {"relative"})});
  }
  variables.design.push_back(std::move(design));
}

void read_fixed(const Element& element, Variables& variables) {
  element.allow({"name", "value", "unit", "type"});
  Variable& variable = variables.all[declare(variables, element, Role::fixed)];
  const std::string written = element.text("value");
  if (text::whole_number(written)) {
    variable.value = element.number("value");
    variable.is_integer = variable.is_count =
        element.choice("type", {"real", "integer"}, "real") == "integer";
    if (variable.is_integer && variable.value != std::floor(variable.value))
      element.fail("the value of an integer must be a whole number", "value");
  } else {
    variable.labels = {written};
  }
}

void read_uncertain(const Element& element, Variables& variables) {
  Uncertainty uncertainty = parse_uncertainty(element, {"name", "unit"});
  const std::size_t variable = declare(variables, element, Role::uncertain);
  variables.uncertain.push_back({.name = variables.all[variable].name,
                                 .variable = variable,
                                 .uncertainty = std::move(uncertainty)});
}

/// Orders the derived variables so that each follows those that it uses.
void read_derived(const Element& section, Variables& variables) {
  std::vector<Derived> waiting;
  for (const Element* element : section.all("derived")) {
    waiting.push_back({*variables.find(text::trim(element->text("name"))),
                       variables.expression(element->text("expr"), element->place)});
  }
  const auto is_waiting = [&](std::size_t variable) {
    return std::any_of(waiting.begin(), waiting.end(),
                       [&](const Derived& rule) { return rule.variable == variable; });
  };
  while (!waiting.empty()) {
    const auto ready = std::find_if(waiting.begin(), waiting.end(), [&](const Derived& rule) {
      return std::none_of(rule.expression.used().begin(), rule.expression.used().end(), is_waiting);
    });
    if (ready == waiting.end()) {
      const Variable& stuck = variables.all[waiting.front().variable];
      throw InputError(stuck.place,
                       fmt::format("<derived name=\"{}\">: its expression is circular; "
                                   "a derived variable cannot depend on itself",
                                   stuck.name));
    }
    variables.derived.push_back(*ready);
    waiting.erase(ready);
  }
}

void read_correlation(const Element& element, Variables& variables) {
  element.allow({"a", "b", "value"});
  const std::vector<std::string> names = text::names_of(variables.uncertain);
  const auto axis = [&](const char* attribute) {
    const std::string name = element.text(attribute);
    const auto found = text::position_of(names, name);
    if (!found) {
      element.fail(fmt::format("no uncertain variable named \"{}\"{}", name,
                               text::did_you_mean(name, names)),
                   attribute);
    }
    return *found;
  };
  const Correlation pair{axis("a"), axis("b"), element.number("value"), element.place};
  if (pair.a == pair.b) element.fail("a and b must be two different variables");
  if (std::abs(pair.value) >= 1) {
    element.fail(
        "value must lie strictly between -1 and 1; use <derived> for a variable that follows "
        "another",
        "value");
  }
  for (const Correlation& other : variables.correlations) {
    if (std::minmax(other.a, other.b) == std::minmax(pair.a, pair.b)) {
      element.fail(fmt::format("this pair is already on line {}; keep one", other.place.line));
    }
  }
  variables.correlations.push_back(pair);
}

}  // namespace

Variables parse_variables(const Element& element) {
  element.allow({}, {"design", "fixed", "derived", "uncertain", "correlation"});
  Variables variables;
  for (const Element& child : element.children) {
    if (child.tag == "design") read_design(child, variables);
    if (child.tag == "fixed") read_fixed(child, variables);
    if (child.tag == "uncertain") read_uncertain(child, variables);
    if (child.tag == "derived") {
      child.allow({"name", "expr", "unit"});
      declare(variables, child, Role::derived);
    }
  }
  read_derived(element, variables);
  for (const Element* child : element.all("correlation")) read_correlation(*child, variables);
  return variables;
}

}  // namespace ballast::study
