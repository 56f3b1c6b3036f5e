#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ballast/analysis/run_study.h"
#include "ballast/analysis/uq/levels.h"
#include "ballast/analysis/uq/quantify.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::analysis {
namespace {

void require_plain_uq(const study::Study& study) {
  if (study.uq && study.variables.uncertain.empty())
    throw InputError(study.uq->place,
                     "nothing is uncertain any more; leave a variable out of --set");
  if (!study.uq || study.optimize || study.screen || study.sweep || study.compare) {
    study.model.fail(
        "a table holds finished runs and cannot make new ones; use it with <uq> alone");
  }
  for (const study::Uncertain& input : study.variables.uncertain) {
    if (input.uncertainty.marginal.ranges().empty()) continue;
    throw InputError(
        study.variables.all[input.variable].place,
        fmt::format("a table does not record which parameters \"{}\" was drawn with, so "
                    "it cannot be a probability box; give one distribution",
                    input.name));
  }
}

/// A column that changes and is not uncertain would look like noise in the fit.
void require_one_design(const study::Variables& variables, const FinishedRuns& runs) {
  using Role = study::Variable::Role;
  for (std::size_t v = 0; v < variables.all.size(); ++v) {
    const study::Variable& variable = variables.all[v];
    const auto is_drawn = [v](const study::Uncertain& input) { return input.variable == v; };
    const auto differs = [&](const evaluate::Point& point) {
      return point[v] != runs.points[0][v];
    };
    if (variable.role == Role::derived ||
        std::any_of(variables.uncertain.begin(), variables.uncertain.end(), is_drawn) ||
        std::none_of(runs.points.begin(), runs.points.end(), differs)) {
      continue;
    }
    throw InputError(variable.place,
                     fmt::format("\"{}\" differs between the rows of the table; make it "
                                 "<uncertain>, or keep the rows of one design",
                                 variable.name));
  }
}

double choice_behind(const study::Variables& variables, const study::Uncertain& input,
                     double value) {
  const auto found = std::ranges::find(input.values, value);
  if (found != input.values.end()) return static_cast<double>(found - input.values.begin());
  throw InputError(variables.all[input.variable].place,
                   fmt::format("a row of the table has {} = {}, which is not among its choices; "
                               "list it, or remove the row",
                               input.name, value));
}

/// The inverse of Variables::point.
uq::Matrix draws_behind(const study::Variables& variables, const FinishedRuns& runs) {
  using Effect = study::Uncertain::Effect;
  const evaluate::Point exact =
      variables.point(variables.nominal_design(), std::vector<double>(variables.uncertain.size()));
  uq::Matrix draws(runs.points.size(), variables.uncertain.size());
  for (std::size_t i = 0; i < draws.columns(); ++i) {
    const study::Uncertain& input = variables.uncertain[i];
    const double intended = exact[input.variable];
    const bool scales = input.effect == Effect::scales && intended != 0;
    for (std::size_t r = 0; r < draws.rows(); ++r) {
      const double value = runs.points[r][input.variable];
      draws(r, i) = input.effect == Effect::replaces ? value
                    : scales                         ? value / intended - 1
                                                     : value - intended;
      if (!input.choices.empty()) draws(r, i) = choice_behind(variables, input, value);
    }
  }
  return draws;
}

void compare_with_distributions(const study::Variables& variables, const uq::Matrix& draws,
                                const Warn& warn) {
  for (std::size_t i = 0; i < draws.columns(); ++i) {
    const study::Uncertain& input = variables.uncertain[i];
    const uq::Distribution& declared = input.uncertainty.marginal.central();
    const std::vector<double> column = draws.column(i);
    const auto [lowest, highest] = std::minmax_element(column.begin(), column.end());
    const Place& place = variables.all[input.variable].place;
    if (*lowest == *highest) {
      throw InputError(place, fmt::format("\"{}\" is the same in every row of the table, so its "
                                          "effect cannot be known; make it <fixed>",
                                          input.name));
    }
    for (std::size_t k = 0; k < input.choices.size(); ++k) {
      if (std::ranges::count(column, static_cast<double>(k)) > 0) continue;
      throw InputError(
          place, fmt::format("no row of the table has {} = {}, so its effect cannot be known; "
                             "add runs, or remove that choice",
                             input.name, input.choices[k]));
    }
    if (!input.choices.empty()) continue;
    if (declared.family() == uq::Family::loguniform && *lowest <= 0) {
      throw InputError(
          place, fmt::format("a row of the table has {} = {}, and a loguniform input is above 0; "
                             "change its distribution, or remove the row",
                             input.name, *lowest));
    }
    const double slack = 0.01 * declared.sd();
    const bool outside =
        *lowest < declared.lowest() - slack || *highest > declared.highest() + slack;
    const double half_step = declared.family() == uq::Family::integer ? 0.5 : 0;
    const double covered = declared.cdf(*highest + half_step) - declared.cdf(*lowest - half_step);
    if (!outside && covered > 0.9 - 5.0 / draws.rows()) continue;
    warn(located(place, fmt::format("the table's values of {}, from {} to {}, {} its distribution; "
                                    "check its parameters and unit",
                                    input.name, text::format_rounded(*lowest),
                                    text::format_rounded(*highest),
                                    outside ? "reach outside" : "cover only a part of")));
  }
}

/// One run for each different point, with the mean of its rows that succeeded. Inputs that are all
/// discrete repeat by nature, and there the repeats are the points' weights.
FinishedRuns without_repeats(const study::Variables& variables, const FinishedRuns& runs,
                             const Warn& warn) {
  const auto is_discrete = [](const study::Uncertain& input) {
    return input.uncertainty.marginal.central().is_discrete();
  };
  if (std::ranges::all_of(variables.uncertain, is_discrete)) return runs;
  FinishedRuns distinct{runs.outputs};
  std::map<evaluate::Point, std::size_t> positions;
  std::vector<double> counts;
  bool any_differs = false;
  for (std::size_t r = 0; r < runs.points.size(); ++r) {
    const auto [found, is_new] = positions.try_emplace(runs.points[r], counts.size());
    if (is_new) {
      distinct.points.push_back(runs.points[r]);
      distinct.outcomes.push_back(runs.outcomes[r]);
      counts.push_back(0);
    }
    if (!runs.outcomes[r].ok()) continue;
    evaluate::Outcome& mean = distinct.outcomes[found->second];
    if (++counts[found->second] == 1) mean = runs.outcomes[r];
    any_differs = any_differs || mean.values != runs.outcomes[r].values;
    for (std::size_t o = 0; o < mean.values.size(); ++o)
      mean.values[o] += (runs.outcomes[r].values[o] - mean.values[o]) / counts[found->second];
  }
  if (const std::size_t repeats = runs.points.size() - counts.size(); repeats > 0) {
    warn(fmt::format(
        "the table repeats the inputs of earlier rows in {}, and each point counts once{}",
        text::count_of(repeats, "row"),
        any_differs ? ", with the mean of its outputs, which differ; the simulator's own scatter "
                      "is then left out"
                    : ""));
  }
  return distinct;
}

}  // namespace

Result fit_runs(const study::Study& study, const FinishedRuns& rows, const Warn& warn) {
  require_plain_uq(study);
  const FinishedRuns runs = without_repeats(study.variables, rows, warn);
  const uq::RandomInputs inputs = study::random_inputs(study.variables);
  require_tractable(*study.uq, inputs);
  const bool counts_runs = study.uq->method == study::UqSection::Method::monte_carlo;
  require_levels_in_reach(study,
                          counts_runs ? runs.points.size() : draws_for(inputs, Detail::full));
  if (const std::size_t fewest = fewest_runs(*study.uq, inputs); runs.points.size() < fewest) {
    const bool full = study.uq->method == study::UqSection::Method::pce;
    throw InputError(
        study.uq->place,
        fmt::format(
            "<uq>: the table has {}, and this fit needs at least {}; add runs{}",
            text::count_of(runs.points.size(),
                           runs.points.size() < rows.points.size() ? "different row" : "row"),
            fewest, full ? ", lower the order, or use method=\"sparse-pce\"" : ""));
  }
  require_one_design(study.variables, runs);
  const uq::Matrix draws = draws_behind(study.variables, runs);
  compare_with_distributions(study.variables, draws, warn);

  // The table, not the study, says which design its runs were made at.
  DesignRuns design;
  for (const evaluate::Outcome& outcome : runs.outcomes) design.add(outcome, runs.outputs.size());
  return {.outputs = runs.outputs,
          .quantification =
              quantify_runs(study, runs.outputs, inputs.germs_of(draws), std::move(design), warn)};
}

}  // namespace ballast::analysis
