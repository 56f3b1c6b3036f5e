// Six sizes tie every hour to every other, which makes the whole program slow to solve. With the
// design fixed, one pass over the hours tells whether it is adequate, and if not, gives linear
// constraints that rule it out (reach.h). The cheapest design that meets every constraint so far
// bounds the cost from below, and the cheapest adequate one from above. Each trial lies half-way
// between the two.

#include "ballast/models/planning/sizing.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include <optional>

#include "ballast/models/programs/solvers.h"

namespace ballast::models::planning {
namespace {

constexpr double kGapTolerance = 1e-9;
constexpr int kMostTrials = 1000;
/// Sizes are searched up to this many powers of ten above the typical ones.
constexpr int kLargestPower = 5;

double mean_demand_kw(const SizingProblem& problem) {
  const auto total = [](const auto& series) { return std::reduce(series.begin(), series.end()); };
  const double kwh = total(problem.electricity_kw) +
                     total(problem.hydrogen_kg) / problem.conversion.electrolyser_kg_per_kwh;
  return kwh > 0 ? kwh / problem.hours() : 1;
}

SizingProblem shrunk(SizingProblem problem, double scale) {
  for (double& demand : problem.electricity_kw) demand /= scale;
  for (double& demand : problem.hydrogen_kg) demand /= scale;
  for (double& size : problem.min_sizes) size /= scale;
  for (double& size : problem.max_sizes) size /= scale;
  return problem;
}

Program master_program(const SizingProblem& problem) {
  Program program;
  for (const Unit unit : kUnits) program.add_column({.cost = problem.annual_costs[unit]});
  for (const auto& [unit, store] : {std::pair(kBattery, problem.conversion.battery),
                                    std::pair(kTank, problem.conversion.tank)}) {
    const int first_level = program.add_column({});
    program.add_row({"", {{first_level}, {unit, -store.usable()}}, Program::Relation::at_most});
  }
  return program;
}

/// Works at a mean demand of 1 kW, so that its tolerances suit a house and a city alike.
class SizeSearch {
 public:
  explicit SizeSearch(const SizingProblem& problem)
      : scale_(mean_demand_kw(problem)),
        problem_(shrunk(problem, scale_)),
        reach_(problem_),
        master_(master_program(problem_)) {}

  /// Some adequate design, if there is one.
  std::optional<Design> generous_design() {
    std::optional<Design> design;
    for (int power = 0; power <= kLargestPower && !design; ++power) {
      for (const Unit unit : kUnits) master_.set_range(unit, size(unit, power), size(unit, power));
      int trials = 0;
      do {
        design = ++trials < kMostTrials ? cheapest_not_ruled_out() : std::nullopt;
      } while (design && !try_design(*design));
    }
    for (const Unit unit : kUnits) {
      master_.set_range(unit, problem_.min_sizes[unit], size(unit, kLargestPower));
    }
    return design;
  }

  /// Whether `design` is adequate. If not, it is ruled out, with all designs that have the same
  /// shortage.
  bool try_design(const Design& design) {
    constexpr std::size_t kConstraintsPerTrial = 8;
    std::vector<Margin> shortages = reach_.shortages(design);
    shortages.resize(std::min(shortages.size(), kConstraintsPerTrial));
    for (const Margin& margin : shortages) {
      Program::Row row{"", {}, Program::Relation::at_least, -margin.constant};
      for (int i = 0; const double slope : margin.slopes) row.terms.push_back({i++, slope});
      master_.add_row(row);
    }
    return shortages.empty();
  }

  std::optional<Design> cheapest_not_ruled_out() {
    if (!master_.solve()) return {};
    Design design{};
    std::ranges::transform(master_.values(), design.begin(),
                           [](double value) { return value > 1e-13 ? value : 0; });
    return design;
  }

  /// At the scale of the original problem.
  double cost(const Design& design) const {
    const ByUnit<double>& costs = problem_.annual_costs;
    return scale_ * std::inner_product(costs.begin(), costs.end(), design.begin(), 0.0);
  }

  Sizing result(Sizing::Status status, const Design& design, double gap) const {
    Sizing sizing{status, design, cost(design), gap};
    for (double& value : sizing.design) value *= scale_;
    return sizing;
  }

 private:
  /// 10^power times the size that a fair climate needs, within the problem's limits.
  double size(Unit unit, int power) const {
    const ByUnit<double> typical = {10, 10, 4,
                                    1,  10, 500 * problem_.conversion.electrolyser_kg_per_kwh};
    return std::clamp(std::pow(10, power) * typical[unit], problem_.min_sizes[unit],
                      problem_.max_sizes[unit]);
  }

  double scale_;
  SizingProblem problem_;
  Reach reach_;
  Simplex master_;
};

/// The largest whole percentage of its demands, the same in every hour, that a problem can meet.
int percent_met(const SizingProblem& problem) {
  const auto can_meet = [&](int percent) {
    SizingProblem part = problem;
    for (double& demand : part.electricity_kw) demand *= percent / 100.0;
    for (double& demand : part.hydrogen_kg) demand *= percent / 100.0;
    return SizeSearch(part).generous_design().has_value();
  };
  if (can_meet(100)) return 100;
  int met = 0;
  for (int unmet = 100; unmet - met > 1;) {
    const int percent = std::midpoint(met, unmet);
    (can_meet(percent) ? met : unmet) = percent;
  }
  return met;
}

}  // namespace

Sizing least_cost_sizes(const SizingProblem& problem, double time_limit_s) {
  using enum Sizing::Status;
  const auto start = std::chrono::steady_clock::now();
  SizeSearch search(problem);
  const std::optional<Design> generous = search.generous_design();
  if (!generous) return {infeasible};

  Design best = *generous;
  for (int trials = 0; trials < kMostTrials; ++trials) {
    const std::optional<Design> bound = search.cheapest_not_ruled_out();
    if (!bound) break;
    const double cost = search.cost(best);
    const double gap = cost > 0 ? 1 - search.cost(*bound) / cost : 0;
    if (gap <= kGapTolerance) return search.result(optimal, best, 0);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (elapsed.count() >= time_limit_s) return search.result(out_of_time, best, gap);

    Design trial{};
    std::ranges::transform(best, *bound, trial.begin(),
                           [](double a, double b) { return std::midpoint(a, b); });
    if (!search.try_design(trial)) continue;
    // The bound itself is how the search ends on the exact vertex.
    if (search.try_design(*bound)) return search.result(optimal, *bound, 0);
    best = trial;
  }
  return {solver_failed};
}

std::string unmet_demand(const SizingProblem& problem) {
  const auto percent_without = [&](std::vector<double> SizingProblem::*other) {
    SizingProblem alone = problem;
    std::ranges::fill(alone.*other, 0);
    return percent_met(alone);
  };
  const int electricity = percent_without(&SizingProblem::hydrogen_kg);
  const int hydrogen = percent_without(&SizingProblem::electricity_kw);
  if (electricity < 100 && hydrogen < 100) {
    return fmt::format(
        "neither the electricity demand nor the hydrogen demand can be met: the largest sizes "
        "allowed could supply {}% of the first or {}% of the second",
        electricity, hydrogen);
  }
  if (electricity < 100 || hydrogen < 100) {
    return fmt::format(
        "the {} demand cannot be met: the largest sizes allowed could supply {}% of it",
        electricity < 100 ? "electricity" : "hydrogen", std::min(electricity, hydrogen));
  }
  const int both = percent_met(problem);
  if (both == 100) return {};
  return fmt::format(
      "the electricity demand and the hydrogen demand cannot be met together, though either can: "
      "the largest sizes allowed could supply {}% of both",
      both);
}

}  // namespace ballast::models::planning
