#include "ballast/study/sections/uq_section.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

std::vector<std::string> read_list(const Element& element, std::string_view name) {
  std::vector<std::string> items;
  const std::optional<std::string> written = element.find(name);
  if (!written) return items;
  for (const std::string_view item : text::split(*written, ',')) {
    if (item.empty()) element.fail(fmt::format("the list in {} has an empty item", name), name);
    items.emplace_back(item);
  }
  return items;
}

std::optional<double> find_share(const Element& element, std::string_view name) {
  const std::optional<double> share = element.find_number(name);
  if (share && (*share < 0 || *share >= 1)) {
    element.fail(fmt::format("{} ({}) must be at least 0 and below 1; 0.01 is 1%", name, *share),
                 name);
  }
  return share;
}

void require_uncertain(const Element& element, const Variables& variables) {
  // A study that --set has left without uncertainty can still be used with `eval`.
  const bool any_is_set = std::ranges::any_of(variables.all, &Variable::is_set);
  if (variables.uncertain.empty() && !any_is_set && !(variables.seed && element.tag == "uq")) {
    element.fail("nothing is uncertain; add an <uncertain> variable or a <tolerance>");
  }
  if (variables.seed && is_imprecise(variables)) {
    element.fail(
        "a random simulator's noise cannot be bounded over intervals or probability boxes; "
        "give each input one distribution, or declare <fixed name=\"seed\" value=\"1\"/>");
  }
  random_inputs(variables);
}

void read_expansion(const Element& element, UqSection& uq) {
  if (element.find("order") == "auto" || (element.has("loo") && !element.has("order"))) {
    uq.order.reset();
  } else if (element.has("order") && !text::parse_number(element.text("order"))) {
    element.fail(fmt::format("order (\"{}\") must be \"auto\" or a whole number from 1 to {}",
                             element.text("order"), uq::kMaxDegree),
                 "order");
  } else {
    const int usual = uq.method == UqSection::Method::sparse_pce ? 3 : 2;
    uq.order = static_cast<int>(element.find_integer("order", 1, uq::kMaxDegree).value_or(usual));
  }
  uq.q = element.find_number("q");
  if (uq.q && (*uq.q < 0.1 || *uq.q > 1)) {
    element.fail(fmt::format("q ({}) must be between 0.1 and 1; try 0.75", *uq.q), "q");
  }
  uq.loo = find_share(element, "loo").value_or(uq.loo);
}

UqSection::Probability read_probability(const Element& element) {
  element.allow({"output", "min", "max"});
  UqSection::Probability probability{element.text("output"),
                                     {element.find_number("min"), element.find_number("max")},
                                     element.place};
  const auto [min, max] = probability.limits;
  if (!min && !max) element.fail("it needs a min, a max or both");
  if (min && max && *min > *max)
    element.fail(fmt::format("min ({}) is above max ({})", *min, *max));
  return probability;
}

std::vector<std::string> evenly_spaced(const Element& element, bool whole) {
  const double from = element.number("from");
  const double to = element.number("to");
  if (from == to) element.fail("from and to are equal, so nothing varies", "to");
  const long long usual = whole ? std::min(std::llround(std::abs(to - from)) + 1, 11LL) : 11;
  const long long steps = element.find_integer("steps", 2, 10'000).value_or(usual);
  std::vector<std::string> values;
  for (long long i = 0; i < steps; ++i) {
    const double value = (from * (steps - 1 - i) + to * i) / (steps - 1);
    if (whole && value != std::round(value)) {
      element.fail(fmt::format("{} steps from {} to {} include {}, which is not a whole number",
                               steps, from, to, text::format_rounded(value)),
                   "steps");
    }
    // Fifteen digits turn 0.30000000000000004 back into the 0.3 that was meant.
    values.push_back(fmt::format("{:.15g}", value));
  }
  return values;
}

}  // namespace

uq::RandomInputs random_inputs(const Variables& variables) {
  std::vector<uq::Marginal> marginals;
  marginals.reserve(variables.uncertain.size());
  for (const Uncertain& each : variables.uncertain) marginals.push_back(each.uncertainty.marginal);
  std::vector<uq::Correlation> correlations;
  for (const Correlation& each : variables.correlations) {
    for (const std::size_t input : {each.a, each.b}) {
      if (!marginals[input].is_interval()) continue;
      throw InputError(each.place, fmt::format("<correlation>: \"{}\" is an interval, which has no "
                                               "distribution to correlate; make it uniform",
                                               variables.uncertain[input].name));
    }
    correlations.push_back({each.a, each.b, each.value});
  }
  try {
    uq::RandomInputs inputs(std::move(marginals), correlations);
    for (Group& group : variables.groups()) inputs.add_group(std::move(group.inputs));
    return inputs;
  } catch (const std::invalid_argument& error) {
    throw InputError(variables.correlations.back().place,
                     fmt::format("<correlation>: {}; a pair that is not listed counts as 0, so "
                                 "list it or weaken the others",
                                 error.what()));
  }
}

bool is_imprecise(const Variables& variables) {
  return std::any_of(variables.uncertain.begin(), variables.uncertain.end(),
                     [](const Uncertain& each) { return each.uncertainty.is_imprecise(); });
}

UqSection counting_runs(UqSection section) {
  section.method = UqSection::Method::monte_carlo;
  section.order = UqSection().order;
  return section;
}

UqSection parse_uq(const Element& element, const Variables& variables) {
  element.allow({"method", "order", "samples", "sampling", "loo", "q", "max-failed", "outputs",
                 "quantiles", "outer-samples"},
                {"probability"});
  UqSection uq{.place = element.place, .outputs = read_list(element, "outputs")};
  const std::string method = element.choice("method", {"pce", "sparse-pce", "monte-carlo"}, "pce");
  if (method == "monte-carlo") {
    uq.method = UqSection::Method::monte_carlo;
    for (const char* name : {"order", "loo", "q"}) {
      if (!element.has(name)) continue;
      element.fail(fmt::format("Monte Carlo fits nothing, so it takes no {}", name), name);
    }
    if (is_imprecise(variables)) {
      element.fail(
          "Monte Carlo cannot bound probability boxes or intervals; use method=\"sparse-pce\"",
          "method");
    }
  } else {
    if (method == "sparse-pce") uq.method = UqSection::Method::sparse_pce;
    read_expansion(element, uq);
  }
  if (const auto samples = element.find_integer("samples", 2, 10'000'000)) uq.samples = *samples;
  const std::string sampling = element.choice("sampling", {"sobol", "lhs", "random"}, "sobol");
  if (sampling != "sobol")
    uq.sampling = sampling == "lhs" ? uq::Sampling::lhs : uq::Sampling::random;
  uq.max_failed = find_share(element, "max-failed").value_or(uq.max_failed);
  uq.outer_samples = element.find_integer("outer-samples", 2, 100'000);
  if (uq.outer_samples && !is_imprecise(variables) &&
      std::ranges::none_of(variables.all, &Variable::is_set)) {
    element.fail(
        "outer-samples is for intervals and probability boxes, and there are none; remove it",
        "outer-samples");
  }

  for (const std::string& written : read_list(element, "quantiles")) {
    const double level = text::parse_number(written).value_or(0);
    if (level <= 0 || level >= 1) {
      element.fail(
          fmt::format("the quantile \"{}\" must be between 0 and 1, such as 0.99", written),
          "quantiles");
    }
    uq.quantiles.push_back(level);
  }
  std::sort(uq.quantiles.begin(), uq.quantiles.end());
  uq.quantiles.erase(std::unique(uq.quantiles.begin(), uq.quantiles.end()), uq.quantiles.end());
  for (const Element* child : element.all("probability")) {
    uq.probabilities.push_back(read_probability(*child));
  }
  require_uncertain(element, variables);
  uq.has_noise = variables.seed.has_value();
  return variables.seed && variables.uncertain.empty() ? counting_runs(uq) : uq;
}

ScreenSection parse_screen(const Element& element, const Variables& variables) {
  element.allow({"designs", "threshold", "loo", "max-order", "outputs"});
  ScreenSection screen{.place = element.place, .outputs = read_list(element, "outputs")};
  screen.designs = element.find_integer("designs", 1, 10'000).value_or(screen.designs);
  screen.threshold = find_share(element, "threshold").value_or(screen.threshold);
  screen.loo = find_share(element, "loo");
  screen.max_order = static_cast<int>(
      element.find_integer("max-order", 1, uq::kMaxDegree).value_or(screen.max_order));
  require_uncertain(element, variables);
  return screen;
}

SweepSection parse_sweep(const Element& element, const Variables& variables) {
  element.allow({"variable", "from", "to", "steps", "values"});
  SweepSection sweep{element.place, element.text("variable"), read_list(element, "values")};
  if (!variables.find(sweep.variable)) {
    element.fail(fmt::format("no variable named \"{}\"{}", sweep.variable,
                             text::did_you_mean(sweep.variable, variables.names())),
                 "variable");
  }
  const auto design = std::find_if(variables.design.begin(), variables.design.end(),
                                   [&](const Design& each) { return each.name == sweep.variable; });
  const Design::Kind kind = design == variables.design.end() ? Design::Kind::real : design->kind;
  const bool spaced = element.has("from") || element.has("to") || element.has("steps");
  if (spaced && !sweep.values.empty()) {
    element.fail("give either values, or from, to and steps", "values");
  }
  const auto input = std::ranges::find(variables.uncertain, sweep.variable, &Uncertain::name);
  if (sweep.values.empty() && !spaced && input != variables.uncertain.end())
    sweep.values = input->choices;
  if (sweep.values.empty()) {
    const bool whole = kind == Design::Kind::integer || (input != variables.uncertain.end() &&
                                                         variables.all[input->variable].is_count);
    sweep.values =
        kind == Design::Kind::choice && !spaced ? design->choices : evenly_spaced(element, whole);
  }
  for (const std::string& value : sweep.values) {
    Variables(variables).fix(sweep.variable, value, element.place);
  }
  return sweep;
}

}  // namespace ballast::study
