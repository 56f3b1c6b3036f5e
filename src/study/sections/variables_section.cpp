#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/study/catalogue.h"
#include "ballast/study/variables.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/uq/statistics/atoms.h"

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

void read_design_spacing(const Element& element, Design& design) {
  design.is_logarithmic = element.choice("scale", {"linear", "log"}, "linear") == "log";
  if (design.is_logarithmic && design.min <= 0) {
    element.fail(
        fmt::format("a logarithmic scale needs a min above 0, not {}; raise min, or remove scale",
                    design.min),
        "min");
  }
  const std::optional<double> step = element.find_number("step");
  if (!step) return;
  // Finer steps would be lost when a value is rounded.
  const double finest = 1e-9 * std::max(std::abs(design.min), std::abs(design.max));
  if (*step <= finest)
    element.fail(fmt::format("step ({}) must be above {:.2g}; without it, any value is tried",
                             *step, *step > 0 ? finest : 0),
                 "step");
  if (design.kind == Design::Kind::integer && *step != std::floor(*step))
    element.fail("the step of an integer must be a whole number", "step");
  design.step = *step;
  if (design.count_steps() == 0 && design.min < design.max) {
    element.fail(fmt::format("step ({}) is wider than the range from {} to {}, so nothing varies; "
                             "it is the distance between two values",
                             *step, design.min, design.max),
                 "step");
  }
}

void read_design_range(const Element& element, Design& design) {
  element.allow(
      {"name", "unit", "min", "max", "value", "type", "choices", "catalogue", "scale", "step"},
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
  read_design_spacing(element, design);
  if (design.step > 0) design.nominal = design.after_steps(std::floor(design.count_steps() / 2));
  if (design.is_logarithmic) {
    const double middle = std::sqrt(design.min) * std::sqrt(design.max);
    design.nominal = design.nearest(uq::without_round_off(middle, middle));
  }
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

void read_choices(const Element& element, Design& design, Variables& variables) {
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
    element.allow({"name", "unit", "choices", "value", "type"}, {"tolerance"});
    read_choices(element, design, variables);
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
      element.fail(
          is_choice
              ? fmt::format("value \"{}\" is not a choice{}", *written,
                            text::did_you_mean(*written, design.choices))
              : fmt::format("value ({}) must be a {}number from {} to {}{}", *written,
                            design.kind == Design::Kind::integer ? "whole " : "", design.min,
                            design.max,
                            design.step > 0 ? fmt::format(", in steps of {}", design.step) : ""),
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
  element.allow({"name", "value", "unit", "type", "from"});
  Variable& variable = variables.all[declare(variables, element, Role::fixed)];
  if (element.has("from")) {
    if (element.has("value") || element.has("type"))
      element.fail("with from, give no value or type");
    variable.is_from_input = element.choice("from", {"input"}) == "input";
    return;
  }
  const std::string written = element.text("value");
  if (text::whole_number(written)) {
    variable.value = element.number("value");
    variable.is_written_whole = written.find_first_of(".,eE") == std::string::npos;
    variable.is_integer = variable.is_count =
        element.choice("type", {"real", "integer"}, "real") == "integer";
    if (variable.is_integer && variable.value != std::floor(variable.value))
      element.fail("the value of an integer must be a whole number", "value");
  } else {
    variable.labels = {written};
  }
}

std::vector<double> read_weights(const Element& element, std::size_t choices) {
  const std::optional<std::string> list = element.find("weights");
  std::vector<double> weights(list ? 0 : choices, 1.0);
  if (!list) return weights;
  for (const std::string_view written : text::split(*list, ',')) {
    weights.push_back(text::parse_number(written).value_or(0));
    if (weights.back() > 0) continue;
    element.fail(
        fmt::format(
            "the weight \"{}\" must be a number above 0; leave out a choice that never occurs",
            text::excerpt(written)),
        "weights");
  }
  if (weights.size() != choices) {
    element.fail(
        fmt::format("there are {} and {}; give one weight for each choice",
                    text::count_of(choices, "choice"), text::count_of(weights.size(), "weight")),
        "weights");
  }
  const double largest = std::ranges::max(weights);
  for (double& weight : weights) weight /= largest;
  if (std::ranges::min(weights) < 1e-6)
    element.fail("a weight below a millionth of another is never drawn; leave its choice out",
                 "weights");
  return weights;
}

void read_uncertain_choice(const Element& element, Uncertain& input, Variables& variables) {
  constexpr std::size_t kMostChoices = 1000;
  if (element.has("distribution"))
    element.fail("give either choices or a distribution; weights say how likely each choice is",
                 "distribution");
  element.allow({"name", "unit", "choices", "weights", "value", "type", "group"});
  Design listed{.variable = input.variable};
  read_choices(element, listed, variables);
  const std::vector<double>& values = listed.settings[0].values;
  if (values.size() < 2 || values.size() > kMostChoices) {
    element.fail(
        values.size() < 2
            ? "one choice is not uncertain; list more, with commas between, or make it <fixed>"
            : fmt::format("it can have {} choices at most; for numbers, use distribution=\"data\"",
                          kMostChoices),
        "choices");
  }
  const std::vector<double> weights = read_weights(element, values.size());
  const std::string value = element.find("value").value_or(listed.choices[0]);
  const std::optional<double> nominal = listed.parse(text::trim(value));
  if (!nominal) {
    element.fail(fmt::format("value \"{}\" is not a choice{}", value,
                             text::did_you_mean(value, listed.choices)),
                 "value");
  }
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(
      order, [&](std::size_t a, std::size_t b) { return listed.choices[a] < listed.choices[b]; });
  std::vector<double> sorted_weights;
  for (const std::size_t k : order) {
    if (std::ranges::count(values, values[k]) > 1)
      element.fail(fmt::format("the number {} is listed twice", values[k]), "choices");
    if (static_cast<double>(k) == *nominal) input.uncertainty.nominal_draw = input.choices.size();
    input.choices.push_back(listed.choices[k]);
    input.values.push_back(values[k]);
    sorted_weights.push_back(weights[k]);
  }
  input.uncertainty.marginal = uq::Distribution::choice(sorted_weights);
}

void read_uncertain(const Element& element, Variables& variables) {
  Uncertain input;
  if (!element.has("choices")) input.uncertainty = parse_uncertain_number(element);
  input.variable = declare(variables, element, Role::uncertain);
  Variable& variable = variables.all[input.variable];
  input.name = variable.name;
  if (element.has("choices")) {
    read_uncertain_choice(element, input, variables);
  } else {
    variable.is_integer = variable.is_count =
        element.choice("type", {"real", "integer"}, "real") == "integer";
  }
  if (element.has("group")) input.group = text::trim(element.text("group"));
  variables.uncertain.push_back(std::move(input));
}

/// Results list groups beside the inputs, by name.
void require_distinct_groups(const Variables& variables) {
  for (const Uncertain& input : variables.uncertain) {
    if (!text::position_of(text::names_of(variables.uncertain), input.group) &&
        input.group != "seed")
      continue;
    throw InputError(
        variables.all[input.variable].place,
        fmt::format(
            "<uncertain name=\"{}\">: its group \"{}\" has the name of an input; rename the group",
            input.name, input.group));
  }
}

/// Whether each variable is one of `roots`, or is read by a derived variable that is.
std::vector<bool> sources_of(const Variables& variables, const std::vector<std::size_t>& roots) {
  std::vector<bool> is_read(variables.all.size());
  for (const std::size_t root : roots) is_read[root] = true;
  for (std::size_t k = variables.derived.size(); k-- > 0;) {
    const Derived& rule = variables.derived[k];
    if (!is_read[rule.variable]) continue;
    for (const std::size_t source : rule.expression.used()) is_read[source] = true;
  }
  return is_read;
}

void read_condition(const Element& element, Variables& variables) {
  element.allow({"expr"});
  Condition condition(element.text("expr"), element.place, [&](std::string_view formula) {
    return variables.expression(formula, element.place);
  });
  const std::vector<bool> is_read = sources_of(variables, condition.used());
  for (std::size_t v = 0; v < is_read.size(); ++v) {
    if (!is_read[v] || variables.all[v].role != Role::uncertain) continue;
    element.fail(
        fmt::format("it depends on {}, which is uncertain, and so is no condition on a design; "
                    "compute an <output> with expr, and give it a <constraint>",
                    variables.all[v].name),
        "expr");
  }
  const std::vector<bool> is_equated = sources_of(variables, condition.equated());
  for (const Design& axis : variables.design) {
    if (!is_equated[axis.variable] || !axis.is_continuous()) continue;
    element.fail(
        fmt::format("a search never meets == exactly, since {0} takes any value of its range; "
                    "make {0} <derived> from the others, or give it a step",
                    axis.name),
        "expr");
  }
  variables.conditions.push_back(std::move(condition));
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
    if (!variables.uncertain[*found].choices.empty()) {
      element.fail(
          fmt::format("the choices of {} have no order, and so no rank correlation; make the "
                      "other variable <derived> from it",
                      name),
          attribute);
    }
    return *found;
  };
  const Correlation pair{axis("a"), axis("b"), element.number("value"), element.place};
  if (pair.a == pair.b) element.fail("a and b must be two different variables");
  if (variables.uncertain[pair.a].group != variables.uncertain[pair.b].group && pair.value != 0) {
    element.fail(fmt::format(
        "a group has no indices of its own if it is correlated with an input outside it; "
        "put {} and {} in the same group",
        names[pair.a], names[pair.b]));
  }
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
  element.allow({}, {"design", "fixed", "derived", "uncertain", "correlation", "require"});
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
  for (const Element* child : element.all("require")) read_condition(*child, variables);
  require_distinct_groups(variables);
  return variables;
}

}  // namespace ballast::study
