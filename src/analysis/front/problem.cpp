#include "ballast/analysis/front/problem.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {
namespace {

using study::Statistic;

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

  /// Both ends of its range, if it has one.
  void add_quantile(std::size_t output, double level) {
    using Bound = Statistic::Bound;
    if (imprecise_) add(output, {Statistic::Kind::quantile, Bound::lower, level});
    add(output, {Statistic::Kind::quantile, imprecise_ ? Bound::upper : Bound::none, level});
  }

  std::vector<Measure> take() {
    // Where both tails of an output have a CVaR, their names must differ.
    for (Measure& each : measures_) {
      if (each.statistic.is_lower_tail &&
          std::ranges::count(measures_, each.name, &Measure::name) > 1)
        each.name += "_low";
    }
    return std::move(measures_);
  }

 private:
  std::size_t add(std::size_t output, const Statistic& statistic) {
    const std::string& name = outputs_[output].name;
    return insert(
        {robust_ ? name + "_" + statistic.name() : name, outputs_[output].unit, output, statistic});
  }

  std::size_t insert(Measure measure) {
    for (std::size_t i = 0; i < measures_.size(); ++i) {
      if (measures_[i].name == measure.name && measures_[i].output == measure.output &&
          measures_[i].statistic.is_lower_tail == measure.statistic.is_lower_tail)
        return i;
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

/// A search over a real variable meets an exact value only if the output stays on it, as a
/// shortfall stays on 0. A surrogate's prediction never does.
void require_reachable_equalities(const study::Study& study) {
  if (uses_surrogate(study)) {
    refuse_equalities(study, "a surrogate never predicts it exactly", [](double) { return true; });
  } else if (std::ranges::any_of(study.variables.design, &study::Design::is_continuous)) {
    refuse_equalities(study, "a search over real variables never meets it exactly",
                      [](double value) { return value != 0; });
  }
}

}  // namespace

void refuse_equalities(const study::Study& study, std::string_view reason,
                       const std::function<bool(double)>& is_refused) {
  for (const study::Constraint& each : study.optimize->constraints) {
    const double value = each.limits.min.value_or(0);
    if (each.probability || each.limits.min != each.limits.max || !is_refused(value)) continue;
    const double room = value == 0 ? 0.01 : 0.01 * std::abs(value);
    throw InputError(
        each.place,
        fmt::format(
            "<constraint output=\"{}\">: min and max are both {}, and {}; keep only the "
            "limit that matters, or give a tolerance, such as min=\"{:.6g}\" max=\"{:.6g}\"",
            each.output, value, reason, value - room, value + room));
  }
}

optimize::Repair Problem::repair() const {
  if (!region) return {};
  return [inside = region](const optimize::Design& design) { return inside->nearest(design); };
}

optimize::Design Problem::repaired(const optimize::Design& design) const {
  return region ? region->nearest(design) : design;
}

double excess_over(const study::Limits& limits, double value) {
  const double limit =
      std::clamp(value, limits.min.value_or(-HUGE_VAL), limits.max.value_or(HUGE_VAL));
  const double excess = std::abs(value - limit) / (limit == 0 ? 1 : std::abs(limit));
  // 0.1 + 0.2 meets an exact 0.3.
  return limits.min == limits.max && limit != 0 && excess <= uq::kRoundOffShare ? 0 : excess;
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
  Problem nominal{.space = space, .measures = measures, .region = region};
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
  require_reachable_equalities(study);
  Problem problem{.space = design_space(study.variables), .region = nonempty_region(study)};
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

Problem pose_comparison(const study::Study& study, const std::vector<evaluate::Output>& outputs) {
  const study::CompareSection& section = *study.compare;
  if (section.designs.empty()) {
    throw InputError(section.place,
                     "<compare> has nothing to vary; leave a design variable out of --set");
  }
  std::vector<study::Objective> objectives = section.objectives;
  if (objectives.empty()) {
    const Statistic mean{.bound = study::is_imprecise(study.variables) ? Statistic::Bound::upper
                                                                       : Statistic::Bound::none};
    for (const std::size_t output : outputs_of_interest(study, outputs))
      objectives.push_back({outputs[output].name, mean, false, section.place});
  }
  Problem problem;
  MeasureList list(study, outputs);
  for (const study::Objective& each : objectives) {
    problem.goals.push_back({list.add(each.output, each.statistic, each.place), each.maximize});
    for (const double level : study.uq->quantiles)
      list.add_quantile(find_output(outputs, each.output, each.place), level);
  }
  for (const study::Chance& each : section.chances) list.add(each.output, each.limits, each.place);
  for (const auto& each : study.uq->probabilities) list.add(each.output, each.limits, each.place);
  for (std::size_t output = 0; output < outputs.size(); ++output) list.add_moments(output);
  problem.measures = list.take();
  return problem;
}

}  // namespace ballast::analysis
