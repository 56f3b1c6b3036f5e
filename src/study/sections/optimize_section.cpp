#include "ballast/study/sections/optimize_section.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/study/sections/design_table.h"

namespace ballast::study {
namespace {

using SearchMethod = OptimizeSection::Method;

constexpr long long kLargestCount = 1'000'000'000'000;
constexpr std::size_t kOpenEndedGenerations = 300;
constexpr std::size_t kDefaultStall = 20;

std::vector<std::string> method_names() { return {"nsga2", "nsga3", "ga", "poplar"}; }

Statistic statistic_of(const Element& element, bool robust) {
  const Statistic statistic = parse_statistic(element);
  if (!robust && statistic != Statistic{}) {
    element.fail(
        fmt::format("stat=\"{}\" needs uncertainty; add <uq/> to the study, or remove stat "
                    "to optimise at nominal values",
                    statistic.name()),
        "stat");
  }
  return statistic;
}

Limits limits_of(const Element& element) {
  const Limits limits{element.find_number("min"), element.find_number("max")};
  if (!limits.min && !limits.max) element.fail("needs a limit: min, max or both");
  if (limits.min && limits.max && *limits.min > *limits.max) {
    element.fail(fmt::format("min ({}) is above max ({})", *limits.min, *limits.max), "min");
  }
  return limits;
}

Constraint parse_constraint(const Element& element, bool robust) {
  element.allow({"output", "stat", "min", "max", "probability"});
  Constraint constraint{element.text("output"), statistic_of(element, robust), limits_of(element),
                        element.find_number("probability"), element.place};
  if (constraint.statistic.kind == Statistic::Kind::cvar) {
    if (constraint.limits.min && constraint.limits.max) {
      element.fail(
          "the worst values are the highest for max and the lowest for min; write a "
          "<constraint> for each",
          "stat");
    }
    constraint.statistic.is_lower_tail = constraint.limits.min.has_value();
  }
  if (!constraint.probability) return constraint;
  if (!robust)
    element.fail("a probability needs uncertainty; add <uq/> to the study", "probability");
  if (element.has("stat")) {
    element.fail(
        "a probability applies to the output itself, not to a statistic; remove stat or "
        "probability",
        "stat");
  }
  if (*constraint.probability <= 0 || *constraint.probability >= 1) {
    element.fail(fmt::format("probability ({}) must lie strictly between 0 and 1, such as 0.95",
                             *constraint.probability),
                 "probability");
  }
  return constraint;
}

/// Other columns are ignored, so an earlier pareto.csv can be used as it is. A design that breaks a
/// <require> stays, since the search moves it to one that does not.
std::vector<std::vector<double>> read_initial(const Element& element, const Variables& variables) {
  return designs_in(read_design_table(element, "initial", variables), variables, false);
}

SearchMethod parse_method(const Element& element, std::size_t objectives) {
  const char* fitting = objectives == 1 ? "ga" : objectives <= 3 ? "nsga2" : "nsga3";
  const std::vector<std::string> names = method_names();
  const std::string name = element.choice("method", names, fitting);
  const auto method =
      static_cast<SearchMethod>(std::find(names.begin(), names.end(), name) - names.begin());
  if (objectives > 1 && (method == SearchMethod::ga || method == SearchMethod::poplar)) {
    element.fail(fmt::format("{} takes one objective, and there are {}; use method=\"{}\"", name,
                             objectives, fitting),
                 "method");
  }
  return method;
}

double parse_share(const Element& element, std::string_view name, double otherwise) {
  const double share = element.find_number(name).value_or(otherwise);
  if (share <= 0 || share >= 1) {
    element.fail(fmt::format("{} ({}) must be a fraction between 0 and 1, such as {}", name, share,
                             otherwise),
                 name);
  }
  return share;
}

void parse_nested_settings(const Element& element, const Variables& variables,
                           OptimizeSection& section) {
  const std::size_t objectives = section.objectives.size();
  const std::size_t fitting_population = std::clamp<std::size_t>(
      std::max(5 * variables.design.size(), 20 * (objectives - 1)), 20, 100);
  section.population = element.find_integer("population", 2, 100'000).value_or(fitting_population);
  const auto generations = element.find_integer("generations", 1, kLargestCount);
  section.generations = generations.value_or(kOpenEndedGenerations);
  section.stall =
      element.find_integer("stall", 0, kLargestCount).value_or(generations ? 0 : kDefaultStall);
  section.stall_tolerance = parse_share(element, "stall-tolerance", section.stall_tolerance);
  section.starts = element.find_integer("starts", 1, 10'000).value_or(1);
  if (section.starts > 1 && objectives > 1) {
    element.fail("repeated starts need a single objective; raise population instead", "starts");
  }
  for (const char* name : {"stall-tolerance", "stall", "starts", "generations", "population"}) {
    if (element.has(name)) section.has_nested_settings = true;
  }
}

OptimizeSection::Strategy parse_strategy(const Element& element, const OptimizeSection& section) {
  using enum OptimizeSection::Strategy;
  const std::string name = element.choice("strategy", {"auto", "nested", "surrogate"}, "auto");
  if (name == "surrogate" && section.starts > 1) {
    element.fail("repeated starts need strategy=\"nested\"", "starts");
  }
  return name == "surrogate" ? surrogate : name == "nested" ? nested : automatic;
}

}  // namespace

void add_objective(const Element& element, bool robust, std::vector<Objective>& objectives) {
  element.allow({"output", "stat"});
  Objective objective{element.text("output"), statistic_of(element, robust),
                      element.tag == "maximize", element.place};
  objective.statistic.is_lower_tail =
      objective.statistic.kind == Statistic::Kind::cvar && objective.maximize;
  for (const Objective& other : objectives) {
    if (other.output == objective.output && other.statistic == objective.statistic) {
      element.fail(fmt::format("line {} already has this objective; remove one, or change its {}",
                               other.place.line, robust ? "stat" : "output"));
    }
  }
  objectives.push_back(std::move(objective));
}

Chance parse_chance(const Element& element, bool robust) {
  element.allow({"output", "min", "max"});
  if (!robust) element.fail("a chance needs uncertainty; add <uq/> to the study");
  return {element.text("output"), limits_of(element), element.place};
}

std::string method_name(OptimizeSection::Method method) {
  return method_names()[static_cast<std::size_t>(method)];
}

OptimizeSection parse_optimize(const Element& element, const Variables& variables, bool robust) {
  element.allow({"method", "strategy", "population", "generations", "starts", "stall",
                 "stall-tolerance", "max-runs", "max-time", "initial", "nominal", "refine-ends",
                 "batch", "mean-accuracy", "sd-accuracy", "reuse", "earlier-runs"},
                {"minimize", "maximize", "constraint", "chance", "reference"});
  OptimizeSection section{.place = element.place};
  for (const Element& child : element.children) {
    if (child.tag == "constraint") {
      section.constraints.push_back(parse_constraint(child, robust));
    } else if (child.tag == "chance") {
      section.chances.push_back(parse_chance(child, robust));
    } else if (child.tag != "reference") {
      add_objective(child, robust, section.objectives);
    }
  }
  if (section.objectives.empty()) {
    element.fail("needs an objective, such as <minimize output=\"cost\"/>");
  }
  section.method = parse_method(element, section.objectives.size());
  parse_nested_settings(element, variables, section);
  section.strategy = parse_strategy(element, section);
  section.max_runs = element.find_integer("max-runs", 1, kLargestCount);
  section.max_seconds = element.find_seconds("max-time");
  section.nominal = element.flag("nominal", true);
  if (element.has("refine-ends")) section.refines_ends = element.flag("refine-ends");
  section.batch = element.find_integer("batch", 1, 2000).value_or(0);
  section.mean_accuracy = parse_share(element, "mean-accuracy", section.mean_accuracy);
  section.sd_accuracy = parse_share(element, "sd-accuracy", section.sd_accuracy);
  section.reuses = element.flag("reuse");
  if (element.has("earlier-runs")) section.earlier_runs = element.path("earlier-runs");
  if (element.has("initial")) section.initial = read_initial(element, variables);
  section.references = parse_references(element, variables);
  return section;
}

}  // namespace ballast::study
