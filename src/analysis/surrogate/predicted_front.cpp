#include "ballast/analysis/surrogate/predicted_front.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/optimize/genetic/polish.h"
#include "ballast/optimize/genetic/refine.h"
#include "ballast/optimize/genetic/search.h"
#include "ballast/optimize/pareto/crowding.h"
#include "ballast/optimize/pareto/trade_offs.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {
namespace {

using optimize::Design;

// These values trade the quality of a predicted front against computing time, and cost no runs.
// They are chosen, not derived.

/// The population of a round's search, and the size of its front. A report's search has this many
/// for each objective.
constexpr std::size_t kRoundDesigns = 64;
/// Space-filling designs that join the last round's front at the start, so that a search can leave
/// it.
constexpr std::size_t kFreshStartDesigns = 128;
/// With three objectives or more, a report's search runs this many times longer than a round's.
constexpr std::size_t kReportEffort = 2;
/// The weighted sums of the objectives whose slopes are followed before the genetic search.
constexpr std::size_t kRefinedDesigns = 6;
/// A search finds the designs whose errors flatter them. So the reported ones are those that are
/// best when this many standard errors count against them. With three objectives or more, that
/// would take too long.
constexpr double kReportCaution = 1;

/// Few, since each round continues from the last one's front, and fewer where slopes lead to it.
std::size_t round_generations(const Problem& problem) {
  const auto has_no_slope = [&](const optimize::Dimension& each) {
    return each.discrete() || each.nearest || problem.region || !problem.requirements.empty() ||
           problem.goals.size() > 2;
  };
  return 11 + 3 * static_cast<std::size_t>(std::ranges::count_if(problem.space, has_no_slope));
}
/// More, since no earlier search had this objective.
std::size_t nominal_generations(std::size_t variables) { return 30 + 5 * variables; }

/// With three objectives or more, how many of a front's `most` designs come from local searches.
std::size_t polished_designs(std::size_t most, bool report) {
  return report ? most / 4 : 3 * most / 4;
}

/// Enough that the gaps between them cost a few thousandths of the hypervolume.
std::size_t reported_designs(std::size_t objectives) { return objectives <= 2 ? 200 : 1000; }

optimize::Search search_from(const optimize::Space& space, std::vector<Design> start,
                             optimize::SearchOptions options,
                             const optimize::BatchFitness& evaluate) {
  optimize::Random random(options.seed);
  options.initial = std::move(start);
  for (Design& design : latin_hypercube(space, kFreshStartDesigns, random)) {
    options.initial.push_back(std::move(design));
  }
  optimize::Search search(space, std::move(options));
  for (auto designs = search.ask(); !designs.empty(); designs = search.ask()) {
    search.tell(evaluate(designs));
  }
  return search;
}

/// Up to `most` of the best trials: the `favoured` among them, and an even spread of the rest.
std::vector<Design> spread_of_best(const std::vector<optimize::Trial>& trials, std::size_t most,
                                   const optimize::Indices& favoured = {}) {
  const optimize::Indices best = best_trials(trials, optimize::all_indices(trials.size()));
  std::set<std::size_t> kept(favoured.begin(), favoured.end());
  for (const std::size_t k :
       optimize::least_crowded(objectives_of(trials, best), most - favoured.size())) {
    kept.insert(best[k]);
  }
  std::vector<Design> designs;
  for (const std::size_t trial : best) {
    if (kept.contains(trial)) designs.push_back(trials[trial].design);
  }
  return designs;
}

/// `values` has a row for each design.
std::vector<optimize::Trial> trials_from(const Surrogate& surrogate,
                                         const std::vector<Design>& designs,
                                         const optimize::Dense& values) {
  std::vector<optimize::Trial> trials;
  for (std::size_t r = 0; r < designs.size(); ++r)
    trials.push_back({designs[r], surrogate.fitness(values.row(r))});
  return trials;
}

}  // namespace

std::vector<optimize::Trial> predicted_trials(const Surrogate& surrogate,
                                              const std::vector<Design>& designs, bool for_report) {
  return trials_from(surrogate, designs, surrogate.predict(designs, for_report));
}

std::vector<Design> predict_front(const Surrogate& surrogate, std::vector<Design> start,
                                  Purpose purpose, std::uint64_t seed) {
  return predict_front(surrogate, std::move(start), purpose, seed, {});
}

std::vector<Design> predict_front(const Surrogate& surrogate, std::vector<Design> start,
                                  Purpose purpose, std::uint64_t seed, const TrustRegion& region) {
  const Problem& problem = surrogate.problem();
  const bool report = purpose == Purpose::report;
  const std::size_t objectives = problem.goals.size();
  const optimize::SearchOptions options{
      .method = objectives == 1 ? optimize::Method::ga : optimize::Method::nsga2,
      .population = kRoundDesigns * (report ? objectives : 1),
      .generations = (report && objectives > 2 ? kReportEffort : 1) * round_generations(problem),
      .seed = seed,
      .refines_ends = report && surrogate.study().optimize->refines_ends.value_or(true),
      .repair = problem.repair()};
  const double caution = report && objectives <= 2 ? kReportCaution : 0;
  const auto evaluate = [&](const std::vector<Design>& batch) {
    std::vector<optimize::Fitness> fitness;
    for (optimize::Trial& trial :
         trials_from(surrogate, batch, surrogate.predict_cautiously(batch, caution))) {
      trial.fitness.violation += region.excess(trial.design);
      // Only the descents leave the designs that <require> allows.
      if (problem.region && problem.repaired(trial.design) != trial.design)
        trial.fitness.violation += 1;
      fitness.push_back(std::move(trial.fitness));
    }
    return fitness;
  };
  if (!start.empty()) {
    optimize::Random random(seed, 2);
    std::vector<optimize::Trial> known;
    for (optimize::Fitness& fitness : evaluate(start))
      known.push_back({start[known.size()], std::move(fitness)});
    for (const Design& design : refine(problem.space, known, kRefinedDesigns, evaluate, random))
      start.push_back(problem.repaired(design));
  }
  std::vector<optimize::Trial> trials =
      search_from(problem.space, std::move(start), options, evaluate).trials();
  const std::size_t most = report ? reported_designs(objectives) : kRoundDesigns;
  optimize::Indices leaders;
  if (objectives > 2) {
    optimize::Random random(seed, 1);
    leaders = polish(problem.space, trials, polished_designs(most, report),
                     round_generations(problem), evaluate, random, options.repair);
  }
  std::vector<Design> designs = spread_of_best(trials, most, leaders);
  if (!report) return designs;
  return spread_of_best(predicted_trials(surrogate, designs, true), most);
}

std::vector<Design> predicted_trade_offs(const Surrogate& surrogate,
                                         const std::vector<Design>& front) {
  // The posterior mean already shrinks a difference that the runs do not show. Two errors would cut
  // real ends: the dwelling of the benchmark then needs 776 runs for 99% of its hypervolume.
  constexpr double kClearErrors = 1;
  if (front.size() < 2) return front;
  const std::vector<optimize::Trial> trials = predicted_trials(surrogate, front, true);
  JointForecast joint(surrogate, front, false);
  std::vector<optimize::Dense> covariances;
  std::vector<std::vector<double>> unexplained;
  for (std::size_t k = 0; k < surrogate.problem().goals.size(); ++k) {
    const Quantity& quantity = surrogate.criteria()[k].quantity;
    covariances.push_back(joint.covariance(quantity));
    unexplained.push_back(
        Emulator::unexplained_parts(joint.with_residuals(quantity.measure.output), quantity));
  }
  const auto error = [&](std::size_t k, std::size_t a, std::size_t b) {
    const optimize::Dense& among = covariances[k];
    return std::sqrt(std::max(among(a, a) + among(b, b) - 2 * among(a, b), 0.0)) +
           std::abs(unexplained[k][a] - unexplained[k][b]) +
           uq::kRoundOffShare * std::abs(trials[a].fitness.objectives[k]);
  };
  std::vector<Design> designs;
  for (const std::size_t i : optimize::real_trade_offs(
           objectives_of(trials, optimize::all_indices(trials.size())), error, kClearErrors))
    designs.push_back(front[i]);
  return designs;
}

std::optional<Design> predict_nominal_best(const Surrogate& surrogate, std::vector<Design> start) {
  const study::Study& study = surrogate.study();
  const std::optional<Problem> problem = surrogate.problem().at_nominal_values();
  if (!study.uq || !study.optimize->nominal || !problem) return std::nullopt;
  const PlannedRun nominal{.draw = study.variables.nominal_draw()};
  const auto evaluate = [&](const std::vector<Design>& batch) {
    const JointForecast joint(surrogate, batch, false);
    std::map<std::size_t, std::vector<double>> values;
    std::vector<bool> is_finite(batch.size(), true);
    for (const Criterion& criterion : surrogate.criteria()) {
      const std::size_t output = criterion.quantity.measure.output;
      if (values.contains(output)) continue;
      std::vector<double>& own = values[output] = joint.runs(output, {&nominal, 1});
      const Emulator* emulator = joint.emulator_of(output);
      for (std::size_t r = 0; r < own.size(); ++r) {
        if (emulator != nullptr) own[r] = emulator->atoms().nearest(own[r]);
        is_finite[r] = is_finite[r] && std::isfinite(own[r]);
      }
    }
    const auto failing = values.find(surrogate.failure_output());
    std::vector<optimize::Fitness> fitness;
    for (std::size_t r = 0; r < batch.size(); ++r) {
      const bool fails =
          !is_finite[r] ||
          (failing != values.end() && surrogate.criteria().back().slack(failing->second[r]) < 0);
      fitness.push_back(fails ? optimize::Fitness::failure()
                              : problem->fitness([&](const Measure& measure) {
                                  return values.at(measure.output)[r];
                                }));
    }
    return fitness;
  };
  const optimize::Search search =
      search_from(problem->space, std::move(start),
                  {.method = optimize::Method::ga,
                   .generations = nominal_generations(problem->space.size()),
                   .seed = study.seed,
                   .refines_ends = study.optimize->refines_ends.value_or(true),
                   .repair = problem->repair()},
                  evaluate);
  const optimize::Trial& best = search.population().front();
  return best.fitness.feasible() ? std::optional(best.design) : std::nullopt;
}

}  // namespace ballast::analysis
