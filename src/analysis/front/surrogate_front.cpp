#include "ballast/analysis/front/surrogate_front.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/surrogate/checking.h"
#include "ballast/analysis/surrogate/description.h"
#include "ballast/analysis/surrogate/outputs/output_units.h"
#include "ballast/analysis/surrogate/placement.h"
#include "ballast/analysis/surrogate/predicted_front.h"
#include "ballast/optimize/pareto/decision.h"
#include "ballast/optimize/pareto/hypervolume.h"
#include "ballast/text/numbers/number.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// It divides evenly among 2, 4, 8 or 16 jobs.
constexpr std::size_t kDefaultBatch = 16;
/// A round adds the runs so far divided by this. With geometric growth, the computing of all rounds
/// together is a few times that of the last.
constexpr std::size_t kGrowthDivisor = 6;
/// The first round has this many runs for each variable: twice what a linear model needs.
constexpr std::size_t kFirstRunsPerVariable = 2;
/// It is placed without a surrogate, so it is kept small: two default batches at the least.
constexpr std::size_t kFewestFirstRuns = 32;
/// With fewer successful runs no surrogate is fitted, and the next round fills the space too.
constexpr std::size_t kFewestSuccesses = 8;
/// A front has stopped moving if the last round's lacks at most this share of its hypervolume. It
/// is the share that `./dev bench surrogate` allows to be missed.
constexpr double kSettledChange = 0.01;

/// For a random simulator, one run in this many repeats the one before it with another seed. Only
/// such pairs tell its noise from what the surrogate misses.
constexpr std::size_t kRepeatEvery = 8;

/// Each use of random numbers in a round has its own stream.
enum class Stream : std::uint64_t { search = 1, report = 2, checks = 3 };

std::size_t batch_unit(const study::OptimizeSection& section) {
  return section.batch > 0 ? section.batch : kDefaultBatch;
}

class SurrogateSearch {
 public:
  SurrogateSearch(const study::Study& study, const Problem& problem, Budget& budget)
      : study_(study),
        section_(*study.optimize),
        stated_(problem),
        problem_(problem),
        budget_(budget),
        encoding_(study),
        campaign_(encoding_, problem.space, study.seed),
        surrogate_(study, problem_, encoding_, budget.context()),
        random_(study.seed),
        initial_(initial_positions(study)) {
    campaign_.confine_to(problem.region);
    for (optimize::Design& design : initial_) design = problem.repaired(design);
  }

  /// May throw evaluate::Stopped.
  Front::Stop run(const std::function<void(const SurrogateRound&)>& observe) {
    std::vector<PlannedRun> batch = first_batch();
    while (true) {
      batch.resize(std::min(batch.size(), training_runs_left()));
      if (batch.empty()) return Front::Stop::max_runs;
      announce(fmt::format("round {}", rounds_.size() + 1));
      add_repeats(batch);
      campaign_.add(batch, make_runs(batch));
      if (campaign_.runs() - campaign_.failures() < kFewestSuccesses) {
        if (budget_.out_of_time()) return Front::Stop::max_time;
        batch = campaign_.next_points(batch_size());
        continue;
      }
      const FrontAssessment assessment = fit_and_assess();
      if (observe) {
        observe({budget_.runs_used(), check_runs(), assessment.regret, assessment.inaccuracy,
                 [this] { return predicted_trials(surrogate_, front_to_report(), true); }});
      }
      if (evaluate::interrupted()) return Front::Stop::interrupted;
      if (const auto stop = reason_to_stop()) return *stop;
      batch = place_runs(surrogate_, assessment, campaign_, batch_size(), random_);
    }
  }

  Front result(Front::Stop stop) {
    Front front = front_in_own_units(stop);
    units_.undo(front);
    return front;
  }

  bool any_run_failed() const { return campaign_.failures() > 0; }

 private:
  Front front_in_own_units(Front::Stop stop) {
    Front front = empty_front(stated_, budget_.outputs());
    front.stop = stop;
    front.verdict = verdict_;
    if (!surrogate_.ready()) {
      front.verdict->doubts = {"too few runs succeeded to fit a surrogate"};
      return front;
    }
    if (verdict_.checks.empty()) {
      front.verdict->doubts.emplace_back("no fresh runs have checked it");
    }
    front.verdict->trusted = front.verdict->doubts.empty();
    announce("predicting every output");
    std::vector<optimize::Design> designs = checked_.empty() ? front_to_report() : checked_;
    add_history(designs, front);
    front.designs_within_errors = designs_within_errors_;
    if (points_of(designs).empty()) {
      front.least_infeasible = describe(designs)[0].design;
      front.verdict->checks.clear();
      return front;
    }
    const auto nominal_design = predict_nominal_best(surrogate_, rounds_.back().front);
    if (nominal_design) designs.push_back(*nominal_design);
    std::vector<Appraisal> best = describe(designs);
    std::optional<Appraisal> nominal;
    if (nominal_design) {
      nominal = std::move(best.back());
      best.pop_back();
    }
    present_choice(std::move(best), std::move(nominal), front);
    return front;
  }

  void add_repeats(std::vector<PlannedRun>& batch) const {
    if (!encoding_.has_noise()) return;
    const std::size_t given = campaign_.runs() == 0 ? initial_.size() : 0;
    for (std::size_t r = std::max<std::size_t>(given, 1); r < batch.size(); ++r) {
      if ((campaign_.runs() + r + 1) % kRepeatEvery == 0) batch[r] = batch[r - 1];
    }
  }

  std::vector<evaluate::Outcome> make_runs(const std::vector<PlannedRun>& runs) {
    std::vector<evaluate::Outcome> outcomes =
        budget_.run(encoding_.batch(runs, budget_.runs_used()));
    units_.apply(outcomes, problem_);
    return outcomes;
  }

  struct Round {
    std::size_t runs = 0;
    std::size_t designs = 0;
    std::vector<optimize::Design> front;
  };

  void announce(const std::string& stage) { budget_.context().stage(stage); }

  std::size_t whole_batches(std::size_t runs) const {
    const std::size_t unit = batch_unit(section_);
    return std::max<std::size_t>(1, (runs + unit / 2) / unit) * unit;
  }
  std::size_t batch_size() const { return whole_batches(campaign_.runs() / kGrowthDivisor); }

  std::size_t runs_left() const {
    return budget_.limited() ? budget_.runs_left() : kUsualSurrogateRuns - budget_.runs_used();
  }
  /// At each end of the front and at its knee.
  std::size_t check_runs() const {
    const std::size_t objectives = problem_.goals.size();
    return runs_per_check(study_) * (objectives == 1 ? 1 : objectives + 1);
  }
  /// The last runs of a budget are kept for the checks, unless that would leave none for training.
  std::size_t training_runs_left() const {
    const bool tiny = !surrogate_.ready() && runs_left() < check_runs() + kFewestSuccesses;
    return tiny ? runs_left() : runs_left() - std::min(runs_left(), check_runs());
  }

  std::vector<PlannedRun> first_batch() {
    const std::size_t inputs = problem_.space.size() + encoding_.inputs().linear_terms();
    std::vector<PlannedRun> runs = campaign_.next_points(
        whole_batches(std::max(kFewestFirstRuns, kFirstRunsPerVariable * inputs)) +
        initial_.size());
    for (std::size_t k = 0; k < initial_.size(); ++k) runs[k].design = initial_[k];
    return runs;
  }

  std::uint64_t round_seed(Stream stream) const {
    return uq::random_bits(uq::random_bits(study_.seed, static_cast<std::uint64_t>(stream)),
                           rounds_.size());
  }

  /// The objectives of those designs that the surrogate now predicts to be feasible.
  std::vector<optimize::Objectives> points_of(const std::vector<optimize::Design>& designs) const {
    const optimize::Dense values = surrogate_.predict(designs, true);
    std::vector<optimize::Objectives> points;
    for (std::size_t r = 0; r < values.rows(); ++r) {
      optimize::Fitness fitness = surrogate_.fitness(values.row(r), false);
      if (fitness.feasible()) points.push_back(std::move(fitness.objectives));
    }
    return points;
  }

  FrontAssessment fit_and_assess() {
    announce(fmt::format("fitting the surrogate after round {}", rounds_.size() + 1));
    surrogate_.update(campaign_);
    checked_.clear();
    const std::vector<optimize::Design> earlier = rounds_.empty() ? initial_ : rounds_.back().front;
    rounds_.push_back(
        {budget_.runs_used(), campaign_.designs(),
         predict_front(surrogate_, earlier, Purpose::steer, round_seed(Stream::search))});
    FrontAssessment assessment = assess_front(surrogate_, rounds_.back().front, earlier, random_);
    for (std::size_t c = 0; c < assessment.margins.size(); ++c) {
      surrogate_.set_margin(c, assessment.margins[c]);
    }
    verdict_ = {.doubts = doubts_from(assessment), .training_runs = campaign_.runs()};
    return assessment;
  }

  std::vector<std::string> doubts_from(const FrontAssessment& assessment) const {
    std::vector<std::string> doubts;
    if (assessment.regret > kSettledRegret) {
      doubts.push_back(fmt::format("better designs may add about {}% to its hypervolume",
                                   text::format_rounded(100 * assessment.regret, 2)));
    } else if (rounds_.size() == 1 || assessment.change > kSettledChange) {
      doubts.emplace_back("it was still changing in the last round");
    }
    if (const auto missed = campaign_.find_missed_choice())
      doubts.push_back("no run has had " + *missed);
    if (assessment.inaccuracy > 1) {
      doubts.push_back(
          fmt::format("the error of {} is {} times what the study allows",
                      surrogate_.criteria()[assessment.least_accurate].quantity.measure.name,
                      text::format_rounded(assessment.inaccuracy, 2)));
    }
    return doubts;
  }

  std::vector<optimize::Design> front_to_report() {
    const std::vector<optimize::Design> all = predict_front(
        surrogate_, rounds_.back().front, Purpose::report, round_seed(Stream::report));
    std::vector<optimize::Design> designs = predicted_trade_offs(surrogate_, all);
    designs_within_errors_ = all.size() - designs.size();
    return designs;
  }

  /// Checks the front if it has settled or the budget ends. Returns the reason to stop, or nothing
  /// to go on.
  std::optional<Front::Stop> reason_to_stop() {
    const bool out_of_time = budget_.out_of_time();
    if (verdict_.doubts.empty() || out_of_time || training_runs_left() == 0) check();
    if (verdict_.doubts.empty() && !verdict_.checks.empty()) return Front::Stop::converged;
    if (out_of_time) return Front::Stop::max_time;
    return training_runs_left() == 0 ? std::optional(Front::Stop::max_runs) : std::nullopt;
  }

  void check() {
    if (runs_left() < check_runs()) return;
    announce("checking the front");
    checked_ = front_to_report();
    std::set<std::size_t> rows{0};
    if (const auto points = points_of(checked_); !points.empty()) {
      const optimize::Indices ends = optimize::find_ends(points);
      rows = {ends.begin(), ends.end()};
      rows.insert(optimize::find_knee(points));
    }
    std::vector<optimize::Design> designs;
    designs.reserve(rows.size());
    for (const std::size_t row : rows) designs.push_back(checked_[row]);
    const std::vector<PlannedRun> runs =
        plan_checks(surrogate_, designs, round_seed(Stream::checks));
    const std::vector<evaluate::Outcome> outcomes = make_runs(runs);
    const std::size_t each = runs_per_check(study_);
    std::size_t first = 0;
    for (const std::size_t row : rows) {
      const auto checks = judge_checks(surrogate_, row, std::span(runs).subspan(first, each),
                                       std::span(outcomes).subspan(first, each));
      verdict_.checks.insert(verdict_.checks.end(), checks.begin(), checks.end());
      first += each;
    }
    if (!std::all_of(verdict_.checks.begin(), verdict_.checks.end(),
                     [](const FrontCheck& each_check) { return each_check.agrees; })) {
      verdict_.doubts.emplace_back("fresh runs disagree with its predictions");
    }
    campaign_.add(runs, outcomes);
  }

  std::vector<Appraisal> describe(const std::vector<optimize::Design>& designs) {
    return describe_designs(surrogate_, campaign_, designs, budget_.context());
  }

  /// Each round's front is scored by what is known at the end.
  void add_history(const std::vector<optimize::Design>& reported, Front& front) {
    rounds_.back().runs = budget_.runs_used();
    const std::vector<optimize::Objectives> last = points_of(reported);
    for (const Round& round : rounds_) {
      const auto points = &round == &rounds_.back() ? last : points_of(round.front);
      front.history.push_back(
          {round.runs, round.designs,
           last.empty() ? 0 : scaled_hypervolume(points, optimize::Extent::of(last))});
    }
  }

  const study::Study& study_;
  const study::OptimizeSection& section_;
  const Problem& stated_;
  Problem problem_;  ///< in `units_`
  OutputUnits units_;
  Budget& budget_;
  Encoding encoding_;
  Campaign campaign_;
  Surrogate surrogate_;
  optimize::Random random_;
  std::vector<optimize::Design> initial_;
  std::vector<Round> rounds_;
  std::vector<optimize::Design> checked_;  ///< the front that `verdict_` checks, if it does
  Verdict verdict_;
  std::size_t designs_within_errors_ = 0;
};

}  // namespace

std::size_t surrogate_batch(const study::Study& study) {
  return study.optimize && !study.screen && uses_surrogate(study) ? batch_unit(*study.optimize) : 0;
}

Front find_surrogate_front(const study::Study& study, const Problem& problem, Budget& budget,
                           const std::function<void(const SurrogateRound&)>& observe) {
  Context& context = budget.context();
  SurrogateSearch search(study, problem, budget);
  Front::Stop stop{};
  try {
    stop = search.run(observe);
  } catch (const evaluate::Stopped& stopped) {
    stop = stop_of(stopped);
  }
  if (search.any_run_failed()) {
    context.warn(
        "some runs failed; the front has only designs where few failures are expected (see "
        "max-failed), and its statistics come from the successful runs");
    if (std::ranges::any_of(problem.measures,
                            [](const Measure& each) { return each.within.has_value(); })) {
      context.warn(
          "the surrogate knows only roughly where runs fail, so its probabilities may be a few "
          "percentage points too high; strategy=\"nested\" counts the failures of each design");
    }
  }
  Front front = search.result(stop);
  if (evaluate::interrupted()) front.stop = Front::Stop::interrupted;
  return front;
}

}  // namespace ballast::analysis
