#include "ballast/analysis/front/problem.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/uq/uq_plan.h"

namespace ballast::analysis {
namespace {

using study::Statistic;

optimize::Space design_space(const study::Variables& variables) {
  using Kind = optimize::Dimension::Kind;
  optimize::Space space;
  for (const study::Design& design : variables.design) {
    const Kind kind = design.kind == study::Design::Kind::real      ? Kind::real
                      : design.kind == study::Design::Kind::integer ? Kind::integer
                                                                    : Kind::choice;
    space.push_back({design.min, design.max, kind});
  }
  return space;
}

/// Lists a study's measures, each once, and finds them again.
class MeasureList {
 public:
  MeasureList(const study::Study& study, const std::vector<evaluate::Output>& outputs)
      : outputs_(outputs),
        robust_(study.uq.has_value()),
        imprecise_(robust_ && study::is_imprecise(study.variables)) {}

  std::size_t add(const std::string& name, const Statistic& statistic, const Place& place) {
    const std::size_t output = find_output(outputs_, name, place);
    if (imprecise_ && statistic.bound == Statistic::Bound::none) {
      throw InputError(place, fmt::format("with intervals or probability boxes the {0} of {1} is a "
                                          "range; write stat=\"{0}-upper\" or stat=\"{0}-lower\"",
                                          statistic.name(), name));
    }
    add_moments(output);
    return add(output, statistic);
  }

  std::size_t add(const std::string& name, const study::Limits& limits, const Place& place) {
    const std::size_t output = find_output(outputs_, name, place);
    add_moments(output);
    return insert({name + "_" + limits.probability_name(), "", output, {}, limits});
  }

  void add_moments(std::size_t output) {
    for (const Statistic::Kind kind : {Statistic::Kind::mean, Statistic::Kind::sd}) {
      if (imprecise_) {
        add(output, {kind, Statistic::Bound::lower});
        add(output, {kind, Statistic::Bound::upper});
      } else if (robust_ || kind == Statistic::Kind::mean) {
        add(output, {kind});
      }
    }
  }

  std::vector<Measure> take() { return std::move(measures_); }

 private:
  std::size_t add(std::size_t output, const Statistic& statistic) {
    const std::string& name = outputs_[output].name;
    return insert(
        {robust_ ? name + "_" + statistic.name() : name, outputs_[output].unit, output, statistic});
  }

  std::size_t insert(Measure measure) {
    for (std::size_t i = 0; i < measures_.size(); ++i) {
      if (measures_[i].name == measure.name && measures_[i].output == measure.output) return i;
    }
    measures_.push_back(std::move(measure));
    return measures_.size() - 1;
  }

  const std::vector<evaluate::Output>& outputs_;
  bool robust_;
  bool imprecise_;
  std::vector<Measure> measures_;
};

/// The first measure of an output is its mean, or an end of the mean's range.
const Measure& centre_of(const std::vector<Measure>& measures, std::size_t output) {
  return *std::find_if(measures.begin(), measures.end(),
                       [&](const Measure& measure) { return measure.output == output; });
}

}  // namespace

double excess_over(const study::Limits& limits, double value) {
  const double limit =
      std::clamp(value, limits.min.value_or(-HUGE_VAL), limits.max.value_or(HUGE_VAL));
  return std::abs(value - limit) / (limit == 0 ? 1 : std::abs(limit));
}

optimize::Fitness Problem::fitness(const std::function<double(const Measure&)>& value) const {
  optimize::Fitness fitness;
  for (const Goal& goal : goals) {
    const double measured = value(measures[goal.measure]);
    if (!std::isfinite(measured)) return optimize::Fitness::failure();
    fitness.objectives.push_back(goal.maximize ? -measured : measured);
  }
  for (const Requirement& requirement : requirements) {
    const Measure& measure = measures[requirement.measure];
    const double excess = excess_over(requirement.limits, value(measure));
    fitness.violation += excess;
    // Far from its limits a probability is 0 everywhere, and only the mean can guide the search.
    if (excess > 0 && measure.within) {
      fitness.violation += excess_over(*measure.within, value(centre_of(measures, measure.output)));
    }
  }
  return std::isfinite(fitness.violation) ? fitness : optimize::Fitness::failure();
}

std::vector<std::size_t> Problem::deciding_measures() const {
  std::vector<std::size_t> deciding;
  for (const Goal& goal : goals) deciding.push_back(goal.measure);
  for (const Requirement& requirement : requirements) {
    if (std::find(deciding.begin(), deciding.end(), requirement.measure) == deciding.end()) {
      deciding.push_back(requirement.measure);
    }
  }
  return deciding;
}

std::optional<Problem> Problem::at_nominal_values() const {
  Problem nominal{space, measures};
  const auto is_spread = [&](std::size_t measure) {
    return measures[measure].statistic.kind == Statistic::Kind::sd;
  };
  for (const Goal& goal : goals) {
    if (nominal.goals.empty() && !is_spread(goal.measure)) nominal.goals.push_back(goal);
  }
  if (nominal.goals.empty()) return std::nullopt;
  for (const Requirement& requirement : requirements) {
    if (is_spread(requirement.measure)) continue;
    nominal.requirements.push_back(
        {requirement.measure, measures[requirement.measure].within.value_or(requirement.limits)});
  }
  for (Measure& measure : nominal.measures) measure.within.reset();
  return nominal;
}

Problem pose_problem(const study::Study& study, const std::vector<evaluate::Output>& outputs) {
  const study::OptimizeSection& section = *study.optimize;
  if (study.variables.design.empty()) {
    throw InputError(
        section.place,
        "<optimize> has nothing to vary; add a <design> variable, or leave one out of --set");
  }
  Problem problem{design_space(study.variables)};
  MeasureList list(study, outputs);
  for (const study::Objective& objective : section.objectives) {
    problem.goals.push_back(
        {list.add(objective.output, objective.statistic, objective.place), objective.maximize});
  }
  for (const study::Constraint& each : section.constraints) {
    problem.requirements.push_back(
        each.probability
            ? Requirement{list.add(each.output, each.limits, each.place), {each.probability, {}}}
            : Requirement{list.add(each.output, each.statistic, each.place), each.limits});
  }
  for (const study::Chance& chance : section.chances) {
    list.add(chance.output, chance.limits, chance.place);
  }
  for (std::size_t output = 0; output < outputs.size(); ++output) list.add_moments(output);
  problem.measures = list.take();
  return problem;
}

}  // namespace ballast::analysis
