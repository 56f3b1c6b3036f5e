#include "ballast/analysis/front/nested_front.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ballast/analysis/front/appraisal.h"
#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/uq/levels.h"
#include "ballast/analysis/uq/propagation.h"
#include "ballast/evaluate/stop.h"
#include "ballast/optimize/genetic/search.h"
#include "ballast/optimize/pareto/trade_offs.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {
namespace {

using optimize::Search;

/// The search for the nominal optimum ends after this many generations without progress.
constexpr std::size_t kNominalStall = 10;

optimize::SearchOptions search_options(const study::Study& study, const Problem& problem) {
  using Method = study::OptimizeSection::Method;
  const study::OptimizeSection& section = *study.optimize;
  return {.method = section.method == Method::nsga2   ? optimize::Method::nsga2
                    : section.method == Method::nsga3 ? optimize::Method::nsga3
                    : section.method == Method::ga    ? optimize::Method::ga
                                                      : optimize::Method::poplar,
          .population = section.population,
          .generations = section.generations,
          .starts = section.starts,
          .stall_generations = section.stall,
          .stall_tolerance = section.stall_tolerance,
          .seed = study.seed,
          .initial = initial_positions(study),
          .refines_ends = section.refines_ends.value_or(true),
          .repair = problem.repair()};
}

std::optional<Problem> nominal_problem_of(const study::Study& study, const Problem& problem) {
  return study.uq && study.optimize->nominal ? problem.at_nominal_values() : std::nullopt;
}

/// The model's results for one design: its statistics or, without <uq>, one run's values.
struct Finding {
  DesignStatistics statistics;
  std::vector<double> values;

  bool failed() const { return values.empty() && statistics.outputs.empty(); }
  double operator()(const Measure& measure) const {
    return values.empty() ? measure_of(statistics, measure) : values[measure.output];
  }
  optimize::Fitness fitness(const Problem& problem) const {
    return failed() ? optimize::Fitness::failure() : problem.fitness(std::cref(*this));
  }
};

class NestedSearch {
 public:
  NestedSearch(const study::Study& study, const Problem& problem, Budget& budget)
      : study_(study),
        problem_(problem),
        budget_(budget),
        search_(problem.space, search_options(study, problem)),
        nominal_problem_(nominal_problem_of(study, problem)) {
    if (study.uq) propagator_.emplace(study, budget.context());
    if (!nominal_problem_) return;
    optimize::SearchOptions options = search_options(study, problem);
    options.method = optimize::Method::ga;
    options.starts = 1;
    options.stall_generations = kNominalStall;
    nominal_search_.emplace(problem.space, std::move(options));
  }

  /// Does not catch evaluate::Stopped.
  Front::Stop run() {
    while (search_.state() == Search::State::running) {
      if (evaluate::interrupted()) return Front::Stop::interrupted;
      if (search_.generations() > 0 && budget_.out_of_time()) return Front::Stop::max_time;
      const study::OptimizeSection& section = *study_.optimize;
      budget_.context().stage(fmt::format("generation {} of {}{}", search_.generations() + 1,
                                          section.stall > 0 ? "at most " : "",
                                          section.generations));
      if (search_.generations() == 1 && !section.refines_ends &&
          budget_.context().replays_first_release())
        leave_ends();
      advance_nominal_search();
      if (!advance_search()) return Front::Stop::max_runs;
    }
    return search_.state() == Search::State::stalled     ? Front::Stop::stalled
           : search_.state() == Search::State::exhausted ? Front::Stop::exhausted
                                                         : Front::Stop::generations;
  }

  Front result() const {
    Front front = empty_front(problem_, budget_.outputs());
    const std::vector<optimize::Trial>& trials = search_.trials();
    for (const optimize::Trial& trial : trials) front.failed_designs += trial.fitness.failed();
    for (const Search::Generation& generation : search_.history()) {
      front.history.push_back(
          {runs_by_trials_.at(generation.trials), generation.trials, generation.hypervolume});
    }
    if (const auto starts = search_.summarize_starts(); starts.starts > 1) {
      front.starts = {starts.starts, starts.optima, starts.reached_best,
                      starts.chance_of_new_optimum};
    }
    if (!best_.empty() && !trials[best_[0]].fitness.feasible()) {
      front.least_infeasible = appraise(best_[0]).design;
      return front;
    }
    std::vector<Appraisal> best;
    for (const std::size_t k :
         optimize::real_trade_offs(objectives_of(trials, best_), difference_errors())) {
      best.push_back(appraise(best_[k]));
      warn_of_counted_constraints(findings_.at(best_[k]));
    }
    front.designs_within_errors = best_.size() - best.size();
    front.state_of_ends =
        has_left_ends_ ? Front::Ends::left
        : search_.has_settled_ends() || search_.state() == Search::State::exhausted
            ? Front::Ends::settled
            : Front::Ends::moving;
    std::optional<Appraisal> nominal;
    if (nominal_trial_) nominal = appraise(*nominal_trial_);
    present_choice(std::move(best), std::move(nominal), front);
    return front;
  }

 private:
  std::size_t runs_per_design() const { return propagator_ ? propagator_->runs_per_design() : 1; }

  void leave_ends() {
    has_left_ends_ = true;
    search_.leave_ends();
    if (nominal_search_) nominal_search_->leave_ends();
  }

  /// Between positions in `best_`. Without <uq> the only error is round-off.
  optimize::DifferenceError difference_errors() const {
    struct Errors {
      std::vector<double> parts;
      double round_off = 0;
    };
    std::vector<std::vector<Errors>> errors(problem_.goals.size());
    for (std::size_t k = 0; k < errors.size(); ++k) {
      const Measure& measure = problem_.measures[problem_.goals[k].measure];
      for (const std::size_t trial : best_) {
        const Finding& finding = findings_.at(trial);
        if (!propagator_) {
          errors[k].push_back({{}, uq::kRoundOffShare * std::abs(finding(measure))});
          continue;
        }
        const OutputStatistics& output = finding.statistics.outputs[measure.output];
        errors[k].push_back({output.error_parts(measure.statistic),
                             uq::kRoundOffShare * (std::abs(output.mean) + output.sd)});
      }
    }
    return [errors = std::move(errors)](std::size_t k, std::size_t a, std::size_t b) {
      const Errors& one = errors[k][a];
      const Errors& other = errors[k][b];
      const double unit = std::max(one.round_off, other.round_off);
      double squares = 1;
      for (std::size_t i = 0; unit > 0 && i < one.parts.size(); ++i) {
        const double difference = (one.parts[i] - other.parts[i]) / unit;
        squares += difference * difference;
      }
      return unit * std::sqrt(squares);
    };
  }

  void warn_of_counted_constraints(const Finding& finding) const {
    for (const Requirement& each : problem_.requirements) {
      const Measure& measure = problem_.measures[each.measure];
      if (!measure.within ||
          !finding.statistics.outputs[measure.output].distribution().rests_on_runs())
        continue;
      warn_of_unproven_levels(study_, budget_.outputs()[measure.output].name, runs_per_design(),
                              budget_.context().warn);
    }
  }

  std::vector<Finding> run_at_nominal_values(const std::vector<optimize::Design>& designs) {
    const std::vector<double> draw = study_.variables.nominal_draw();
    evaluate::Batch batch;
    for (const auto& design : designs)
      batch.points.push_back(
          study_.variables.point(coordinates_at(study_.variables, design), draw));
    std::vector<Finding> findings;
    for (evaluate::Outcome& outcome : budget_.run(batch)) {
      findings.emplace_back();
      if (outcome.ok()) findings.back().values = std::move(outcome.values);
    }
    return findings;
  }

  std::vector<Finding> examine(const std::vector<optimize::Design>& designs) {
    if (designs.empty()) return {};
    if (!propagator_) return run_at_nominal_values(designs);
    std::vector<Finding> findings;
    std::vector<std::vector<double>> coordinates = designs;
    for (std::vector<double>& each : coordinates) each = coordinates_at(study_.variables, each);
    for (DesignStatistics& each : propagator_->at(coordinates))
      findings.push_back({std::move(each)});
    return findings;
  }

  /// The nominal search advances one generation with each robust one, and each new optimum joins
  /// the next robust batch. So a study has a nominal optimum whenever it stops, and wastes no run
  /// if it is later extended.
  void advance_nominal_search() {
    if (!nominal_search_) return;
    const std::vector<optimize::Design> designs = nominal_search_->ask();
    const std::size_t robust_runs = (study_.optimize->population + 1) * runs_per_design();
    if (designs.empty() || budget_.runs_left() < designs.size() + robust_runs) return;
    std::vector<optimize::Fitness> fitness;
    for (const Finding& finding : run_at_nominal_values(designs)) {
      fitness.push_back(finding.fitness(*nominal_problem_));
    }
    nominal_search_->tell(std::move(fitness));
    const optimize::Trial& leader = nominal_search_->population().front();
    if (leader.fitness.feasible()) nominal_leader_ = search_.include(leader.design);
  }

  /// Returns false if the budget cut the batch short.
  bool advance_search() {
    std::vector<optimize::Design> designs = search_.ask();
    const std::size_t affordable = budget_.runs_left() / runs_per_design();
    const bool whole = designs.size() <= affordable;
    if (!whole) designs.resize(affordable);
    if (designs.empty()) return whole;

    optimize::Indices candidates = best_;
    std::vector<optimize::Fitness> fitness;
    for (Finding& finding : examine(designs)) {
      candidates.push_back(search_.trials().size() + fitness.size());
      fitness.push_back(finding.fitness(problem_));
      findings_.emplace(candidates.back(), std::move(finding));
    }
    search_.tell(std::move(fitness));
    runs_by_trials_[search_.trials().size()] = budget_.runs_used();
    best_ = optimize::best_trials(search_.trials(), candidates);
    keep_findings_of_interest();
    return whole;
  }

  /// Each finding holds an expansion for every output: too much to keep for every design.
  void keep_findings_of_interest() {
    const auto& trials = search_.trials();
    if (nominal_leader_ && *nominal_leader_ < trials.size()) {
      const bool failed = trials[*nominal_leader_].fitness.failed();
      if (!failed && !findings_.contains(*nominal_leader_)) {
        if (budget_.runs_left() < runs_per_design()) return;
        findings_.emplace(*nominal_leader_, examine({trials[*nominal_leader_].design})[0]);
      }
      nominal_trial_ = failed ? std::nullopt : nominal_leader_;
    }
    std::map<std::size_t, Finding> kept;
    for (const std::size_t trial : best_) kept.insert(findings_.extract(trial));
    if (nominal_trial_) kept.insert(findings_.extract(*nominal_trial_));
    findings_ = std::move(kept);
  }

  Appraisal appraise(std::size_t trial) const {
    const Finding& finding = findings_.at(trial);
    std::vector<double> coordinates =
        coordinates_at(study_.variables, search_.trials()[trial].design);
    if (propagator_)
      return appraise_propagated(study_, problem_.measures, std::move(coordinates),
                                 finding.statistics);
    Appraisal appraisal{{.coordinates = std::move(coordinates)}};
    for (const Measure& each : problem_.measures) appraisal.design.values.push_back(finding(each));
    return appraisal;
  }

  const study::Study& study_;
  const Problem& problem_;
  Budget& budget_;
  std::optional<Propagator> propagator_;
  Search search_;
  bool has_left_ends_ = false;
  optimize::Indices best_;
  std::map<std::size_t, Finding> findings_;  ///< by trial
  std::map<std::size_t, std::size_t> runs_by_trials_;

  std::optional<Problem> nominal_problem_;
  std::optional<Search> nominal_search_;
  std::optional<std::size_t> nominal_leader_;  ///< the trial of its latest optimum
  std::optional<std::size_t> nominal_trial_;   ///< the latest of those that has been propagated
};

}  // namespace

Front find_nested_front(const study::Study& study, const Problem& problem, Budget& budget) {
  NestedSearch search(study, problem, budget);
  Front::Stop stop{};
  try {
    stop = search.run();
  } catch (const evaluate::Stopped& stopped) {
    stop = stop_of(stopped);
  }
  Front front = search.result();
  front.stop = stop;
  return front;
}

std::size_t plan_nested_front(const study::Study& study, const Problem& problem,
                              const std::vector<evaluate::Output>& outputs) {
  const study::OptimizeSection& section = *study.optimize;
  const double space = optimize::count_designs(problem.space);
  const double generations = section.generations;
  const double first = std::max(section.population, section.initial.size());
  const double one_start = first + (generations - 1) * section.population;
  // Poplar's mutants are a second batch in each generation, of less than half the population.
  const double batches = section.method == study::OptimizeSection::Method::poplar ? 1.5 : 1;
  double designs = one_start * batches * section.starts;
  double runs = 0;
  if (nominal_problem_of(study, problem)) {
    designs += generations;
    runs += std::min(one_start, space);
  }
  UnrunModel model(outputs);
  Context context{model};
  runs += std::min(designs, space) * (study.uq ? Propagator(study, context).runs_per_design() : 1);
  return static_cast<std::size_t>(std::min(runs, 1e18));
}

}  // namespace ballast::analysis
