#include "ballast/analysis/front/surrogate_front.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ballast/analysis/front/choice.h"
#include "ballast/analysis/surrogate/checking.h"
#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/analysis/surrogate/predicted_front.h"
#include "ballast/analysis/surrogate/saved.h"
#include "ballast/analysis/surrogate/search/reporting.h"
#include "ballast/optimize/pareto/decision.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// It divides evenly among 2, 4, 8 or 16 jobs.
constexpr std::size_t kDefaultBatch = 16;
/// A round adds the runs so far divided by this. With geometric growth, the computing of all rounds
/// together is a few times that of the last.
constexpr std::size_t kGrowthDivisor = 9;
/// The first round has this many runs for each variable: twice what a linear model needs.
constexpr std::size_t kFirstRunsPerVariable = 2;
/// It is placed without a surrogate, so it is kept small: two default batches at the least.
constexpr std::size_t kFewestFirstRuns = 32;
/// A budget with fewer runs to spare than this is all spent on training.
constexpr std::size_t kFewestTrainingRuns = 8;
/// A round is planned while up to this many batches are under way. That covers a slow run and the
/// planning itself.
constexpr std::size_t kLaggingBatches = 4;
/// Early on it is half of the runs so far, and at least this many batches.
constexpr std::size_t kFirstLaggingBatches = 2;
/// Those runs are placed with less knowledge, and are made even if the front settles. So they are
/// at most the runs that are still needed, divided by this.
constexpr std::size_t kLagDivisor = 8;

/// For a random simulator, one run in this many repeats the one before it with another seed. Only
/// such pairs tell its noise from what the surrogate misses.
constexpr std::size_t kRepeatEvery = 8;

std::size_t batch_unit(const study::OptimizeSection& section) {
  return section.batch > 0 ? section.batch : kDefaultBatch;
}

/// Decides which runs are made, and when the search ends.
class SurrogateSearch {
 public:
  SurrogateSearch(const study::Study& study, const Problem& problem, Budget& budget,
                  const std::function<void(const SurrogateRound&)>& observe)
      : study_(study),
        section_(*study.optimize),
        stated_(problem),
        budget_(budget),
        observe_(observe),
        knowledge_(study, problem, budget.context()),
        campaign_(knowledge_.campaign()) {}

  /// May throw evaluate::Stopped.
  Front::Stop run() {
    if (const auto earlier = budget_.context().earlier_runs; !earlier.empty()) {
      announce(fmt::format("fitting the surrogate to {} earlier runs", earlier.size()));
      knowledge_.recall(earlier);
    }
    for (RoundPlan plan = first_round();; plan = next_round({})) {
      if (!plan.runs.empty()) {
        take(run_rounds(
            budget_, std::move(plan),
            [this](MadeRuns finished, std::span<const PlannedRun> pending) {
              return round_under_way(std::move(finished), pending);
            },
            [this] { announce(fmt::format("round {}", ++rounds_begun_)); }));
      }
      if (knowledge_.can_fit()) {
        announce(fmt::format("fitting the surrogate after round {}", rounds_begun_));
        fit({});
      }
      if (evaluate::interrupted()) return Front::Stop::interrupted;
      if (const auto stop = reason_to_stop()) return *stop;
    }
  }

  Front result(Front::Stop stop) {
    warn_of_lost_runs(knowledge_, budget_.context());
    Front front = empty_front(stated_, budget_.outputs());
    front.stop = stop;
    Verdict& verdict = front.verdict.emplace(verdict_);
    verdict.is_of_runs = !study_.uq;
    verdict.reused_runs = knowledge_.recalled_runs();
    const Surrogate& surrogate = knowledge_.surrogate();
    if (!surrogate.ready()) {
      verdict.doubts = {"too few runs succeeded to fit a surrogate"};
    } else if (study_.uq && verdict.checks.empty()) {
      verdict.doubts.emplace_back("no fresh runs have checked it");
    }
    verdict.trusted = verdict.doubts.empty();
    if (verdict.runs_to_settle && !verdict.trusted)
      verdict.runs_to_settle = whole_batches(*verdict.runs_to_settle) + check_runs();
    if (!study_.uq) {
      report_runs(knowledge_, front);
    } else if (surrogate.ready()) {
      announce("predicting every output");
      report_predictions(knowledge_, checked_ ? *checked_ : designs_to_report(knowledge_),
                         budget_.context(), front);
    }
    if (surrogate.ready() && !knowledge_.units().changes_any())
      front.packed_surrogate = pack_surrogate(surrogate, campaign_, budget_);
    knowledge_.units().undo(front);
    return front;
  }

 private:
  void announce(const std::string& stage) { budget_.context().stage(stage); }

  std::size_t whole_batches(std::size_t runs) const {
    const std::size_t unit = batch_unit(section_);
    return std::max<std::size_t>(1, (runs + unit / 2) / unit) * unit;
  }

  std::size_t runs_left() const {
    return budget_.limited() ? budget_.runs_left() : kUsualSurrogateRuns - budget_.runs_used();
  }
  /// At each end of the front and at its knee.
  std::size_t check_runs() const {
    const std::size_t objectives = stated_.goals.size();
    return study_.uq ? runs_per_check(study_) * (objectives == 1 ? 1 : objectives + 1) : 0;
  }
  /// The last runs of a budget are kept for the checks, unless that would leave none for training.
  std::size_t training_runs_left() const {
    const bool tiny = !knowledge_.can_fit() && runs_left() < check_runs() + kFewestTrainingRuns;
    return tiny ? runs_left() : runs_left() - std::min(runs_left(), check_runs());
  }

  RoundPlan plan_of(std::vector<PlannedRun> runs, std::size_t lag = 0) const {
    const std::size_t before = knowledge_.recalled_runs() + budget_.runs_used();
    std::vector<evaluate::Point> points = knowledge_.encoding().batch(runs, before).points;
    return {std::move(runs), std::move(points), lag};
  }

  /// Keeps the runs within the budget, and has a random simulator repeat some after the `given`.
  RoundPlan round_of(std::vector<PlannedRun> runs, std::size_t given, std::size_t lag) const {
    if (runs.size() >= training_runs_left()) {
      runs.resize(training_runs_left());
      lag = 0;
    }
    for (std::size_t r = std::max<std::size_t>(given, 1); r < runs.size(); ++r) {
      if (knowledge_.encoding().has_noise() && (budget_.runs_used() + r + 1) % kRepeatEvery == 0)
        runs[r] = runs[r - 1];
    }
    return plan_of(std::move(runs), lag);
  }

  /// Earlier runs take the place of its own, as far as they are of different designs.
  RoundPlan first_round() {
    const std::vector<bool> simulated = knowledge_.surrogate().formulas().simulated_inputs();
    const optimize::Domain domain =
        knowledge_.encoding().domain(std::vector<bool>(stated_.space.size(), true), simulated);
    const std::size_t inputs =
        stated_.space.size() + domain.degrees.size() - std::ranges::count(domain.degrees, 0);
    const std::size_t wanted = std::max(kFewestFirstRuns, kFirstRunsPerVariable * inputs);
    const std::size_t missing = wanted - std::min(wanted, campaign_.designs());
    const std::vector<optimize::Design>& initial = knowledge_.initial();
    std::vector<PlannedRun> runs =
        campaign_.next_points((missing > 0 ? whole_batches(missing) : 0) + initial.size());
    for (std::size_t k = 0; k < initial.size(); ++k) runs[k].design = initial[k];
    return round_of(std::move(runs), initial.size(), 0);
  }

  RoundPlan next_round(std::span<const PlannedRun> pending) {
    const std::size_t unit = batch_unit(section_);
    const std::size_t batches =
        std::min(std::max(campaign_.runs() / (2 * unit), kFirstLaggingBatches),
                 knowledge_.standing().runs_to_settle / (kLagDivisor * unit));
    const std::size_t lag = std::min(batches, kLaggingBatches) * unit;
    // Earlier runs count less, since a study that starts from them may need few more.
    const std::size_t size = budget_.runs_used() - pending.size() + knowledge_.recalled_runs() / 4;
    const std::size_t count =
        whole_batches(size / kGrowthDivisor) + lag - std::min(lag, pending.size());
    return round_of(knowledge_.place(count, pending), 0, lag);
  }

  /// This runs beside the simulator, on a thread of its own.
  RoundPlan round_under_way(MadeRuns finished, std::span<const PlannedRun> pending) {
    take(std::move(finished));
    fit(pending);
    const bool ends = verdict_.doubts.empty() || budget_.out_of_time() || evaluate::interrupted();
    return ends ? RoundPlan() : next_round(pending);
  }

  void take(MadeRuns finished) {
    knowledge_.convert(finished.outcomes);
    knowledge_.add(finished);
  }

  void fit(std::span<const PlannedRun> pending) {
    const Standing& standing = knowledge_.fit(pending);
    checked_.reset();
    verdict_ = {.doubts = standing.doubts,
                .training_runs = campaign_.runs(),
                .shortfall = standing.shortfall,
                .runs_to_settle = standing.runs_to_settle};
    if (!observe_) return;
    observe_({campaign_.runs() - knowledge_.recalled_runs(), check_runs(), standing.regret,
              standing.inaccuracy, [this] { return present_front(); }, standing.shortfall,
              [this](const auto& designs) { return errors_at(designs); }});
  }

  std::vector<optimize::Trial> present_front() const {
    if (study_.uq)
      return predicted_trials(knowledge_.surrogate(), designs_to_report(knowledge_).designs, true);
    const std::vector<optimize::Trial> trials = trials_of_runs(knowledge_.problem(), campaign_);
    std::vector<optimize::Trial> best;
    for (const std::size_t r : best_runs(trials)) best.push_back(trials[r]);
    return best;
  }

  std::vector<std::vector<double>> errors_at(const std::vector<optimize::Design>& designs) const {
    JointForecast joint(knowledge_.surrogate(), designs, true);
    std::vector<std::vector<double>> errors(designs.size());
    for (std::size_t k = 0; k < stated_.goals.size(); ++k) {
      const auto own = joint.standard_errors(knowledge_.surrogate().criteria()[k].quantity);
      for (std::size_t r = 0; r < own.size(); ++r) errors[r].push_back(own[r]);
    }
    return errors;
  }

  /// Checks the front if it has settled or the budget ends. Returns the reason to stop, or nothing
  /// to go on.
  std::optional<Front::Stop> reason_to_stop() {
    const bool out_of_time = budget_.out_of_time();
    if (knowledge_.surrogate().ready()) {
      if (study_.uq && (verdict_.doubts.empty() || out_of_time || training_runs_left() == 0))
        check();
      if (verdict_.doubts.empty() && (!study_.uq || !verdict_.checks.empty()))
        return Front::Stop::converged;
    }
    if (out_of_time) return Front::Stop::max_time;
    return training_runs_left() == 0 ? std::optional(Front::Stop::max_runs) : std::nullopt;
  }

  void check() {
    if (runs_left() < check_runs()) return;
    announce("checking the front");
    const Surrogate& surrogate = knowledge_.surrogate();
    const std::vector<optimize::Design>& front =
        checked_.emplace(designs_to_report(knowledge_)).designs;
    std::set<std::size_t> rows{0};
    if (const auto points = knowledge_.points_of(front); !points.empty()) {
      const optimize::Indices ends = optimize::find_ends(points);
      rows = {ends.begin(), ends.end()};
      rows.insert(optimize::find_knee(points));
    }
    std::vector<optimize::Design> designs;
    designs.reserve(rows.size());
    for (const std::size_t row : rows) designs.push_back(front[row]);
    const RoundPlan plan =
        plan_of(plan_checks(surrogate, designs, knowledge_.seed_of(Knowledge::Stream::checks)));
    MadeRuns made{plan.runs, budget_.run({plan.points})};
    knowledge_.convert(made.outcomes);
    const std::size_t each = runs_per_check(study_);
    std::size_t first = 0;
    for (const std::size_t row : rows) {
      const auto checks = judge_checks(surrogate, row, std::span(made.runs).subspan(first, each),
                                       std::span(made.outcomes).subspan(first, each));
      verdict_.checks.insert(verdict_.checks.end(), checks.begin(), checks.end());
      first += each;
    }
    if (!std::ranges::all_of(verdict_.checks, &FrontCheck::agrees))
      verdict_.doubts.emplace_back("fresh runs disagree with its predictions");
    knowledge_.add(made);
  }

  const study::Study& study_;
  const study::OptimizeSection& section_;
  const Problem& stated_;
  Budget& budget_;
  const std::function<void(const SurrogateRound&)>& observe_;
  Knowledge knowledge_;
  Campaign& campaign_;
  std::size_t rounds_begun_ = 0;
  std::optional<ReportedDesigns> checked_;  ///< the front that `verdict_` checks, if it does
  Verdict verdict_;
};

}  // namespace

std::size_t surrogate_batch(const study::Study& study) {
  return study.optimize && !study.screen && uses_surrogate(study) ? batch_unit(*study.optimize) : 0;
}

Front find_surrogate_front(const study::Study& study, const Problem& problem, Budget& budget,
                           const std::function<void(const SurrogateRound&)>& observe) {
  SurrogateSearch search(study, problem, budget, observe);
  Front::Stop stop{};
  try {
    stop = search.run();
  } catch (const evaluate::Stopped& stopped) {
    stop = stop_of(stopped);
  }
  Front front = search.result(stop);
  if (evaluate::interrupted()) front.stop = Front::Stop::interrupted;
  return front;
}

}  // namespace ballast::analysis
