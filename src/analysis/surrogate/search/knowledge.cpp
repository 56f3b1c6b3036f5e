#include "ballast/analysis/surrogate/search/knowledge.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/surrogate/placement.h"
#include "ballast/analysis/surrogate/predicted_front.h"
#include "ballast/analysis/surrogate/search/relevance.h"
#include "ballast/text/numbers/number.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

/// With fewer successful runs no surrogate is fitted, and the next round fills the space too.
constexpr std::size_t kFewestSuccesses = 8;
/// Earlier runs are fitted in these shares before all are, which gives the first front a past to be
/// judged by.
constexpr std::array kRecalledShares{0.3, 0.5, 0.7, 0.85};
/// Such a share is fitted only if it has this many designs.
constexpr std::size_t kFewestRecalledDesigns = 16;
/// A design on a logarithmic scale comes back from its position with about this relative error.
constexpr double kRoundTripError = 1e-11;
/// The front's progress is taken since a round with at most this share of the runs.
constexpr double kProgressShare = 0.8;
/// The challengers are a thin sample of the designs, and find about one in this many of the gains.
constexpr double kRegretFactor = 3;
/// A front has settled if it probably lacks at most this share of the best hypervolume.
constexpr double kSettledShortfall = 0.01;
/// Errors are taken to fall with the runs to the power of 1 plus this over the design variables.
/// With more variables than this, progress is so slow that the shortfall is compounded by their
/// ratio.
constexpr double kQuickVariables = 6;
/// How far from the leading runs a front is sought, as a share of the design space's diagonal.
constexpr double kTrustedRadius = 0.1;
/// In a space of fewer variables, the runs leave no gap that needs so small a radius.
constexpr double kLeastRegionVariables = 12;

bool is_allowed(const Problem& problem, const optimize::Design& design) {
  for (std::size_t k = 0; k < design.size(); ++k) {
    if (problem.space[k].snap(design[k]) != design[k]) return false;
  }
  return problem.repaired(design) == design;
}

}  // namespace

Knowledge::Knowledge(const study::Study& study, Problem problem, Context& context)
    : study_(study),
      problem_(std::move(problem)),
      encoding_(study),
      campaign_(encoding_, problem_.space, study.seed),
      surrogate_(study, problem_, encoding_, context, context.model.structure()),
      random_(study.seed),
      initial_(initial_positions(study)) {
  campaign_.confine_to(problem_.region);
  for (optimize::Design& design : initial_) design = problem_.repaired(design);
}

void Knowledge::recall(std::span<const EarlierRun> earlier) {
  recalled_ = earlier.size();
  campaign_.skip_points(recalled_);
  MadeRuns all;
  for (const EarlierRun& each : earlier) {
    PlannedRun& run =
        all.runs.emplace_back(PlannedRun{position_of(study_.variables, each.coordinates)});
    if (study_.uq) run.draw = each.draw;
    const std::vector<double> allowed = coordinates_at(study_.variables, run.design);
    run.is_outside = !is_allowed(problem_, run.design);
    for (std::size_t k = 0; k < allowed.size(); ++k) {
      run.is_outside = run.is_outside || std::abs(allowed[k] - each.coordinates[k]) >
                                             kRoundTripError * std::abs(allowed[k]);
    }
    for (std::size_t k = 0; run.is_outside && k < allowed.size(); ++k) {
      const study::Design& axis = study_.variables.design[k];
      if (axis.step > 0 && !axis.is_logarithmic)
        run.design[k] = (each.coordinates[k] - axis.min) / axis.step;
    }
    all.outcomes.push_back(each.outcome);
  }
  convert(all.outcomes);
  const auto add_up_to = [&](std::size_t count) {
    const std::size_t first = campaign_.runs();
    campaign_.add(std::span(all.runs).subspan(first, count - first),
                  std::span(all.outcomes).subspan(first, count - first));
  };
  for (const double share : kRecalledShares) {
    add_up_to(static_cast<std::size_t>(share * static_cast<double>(recalled_)));
    if (campaign_.designs() >= kFewestRecalledDesigns && can_fit() && !evaluate::interrupted())
      fit({});
  }
  add_up_to(recalled_);
}

void Knowledge::convert(std::vector<evaluate::Outcome>& outcomes) {
  units_.apply(outcomes, problem_);
  // The formulas are in the outputs' own units.
  if (!surrogate_.ready() && units_.changes_any()) surrogate_.forget_formulas();
}

void Knowledge::add(const MadeRuns& finished) { campaign_.add(finished.runs, finished.outcomes); }

bool Knowledge::can_fit() const {
  return campaign_.runs() - campaign_.failures() >= kFewestSuccesses;
}

std::uint64_t Knowledge::seed_of(Stream stream) const {
  return uq::random_bits(uq::random_bits(study_.seed, static_cast<std::uint64_t>(stream)),
                         recalled_ + rounds_.size());
}

std::vector<optimize::Objectives> Knowledge::points_of(const std::vector<optimize::Design>& designs,
                                                       bool for_report) const {
  const optimize::Dense values = surrogate_.predict(designs, for_report);
  std::vector<optimize::Objectives> points;
  for (std::size_t r = 0; r < values.rows(); ++r) {
    optimize::Fitness fitness = surrogate_.fitness(values.row(r), false);
    if (fitness.feasible()) points.push_back(std::move(fitness.objectives));
  }
  return points;
}

std::vector<optimize::Objectives> Knowledge::points_of_runs(std::size_t runs) const {
  std::vector<optimize::Trial> trials = trials_of_runs(problem_, campaign_);
  trials.resize(runs);
  const optimize::Indices best = best_runs(trials);
  if (best.empty() || !trials[best[0]].fitness.feasible()) return {};
  return objectives_of(trials, best);
}

/// By what the last fit says of their designs.
void Knowledge::weigh_runs() {
  std::set<std::size_t> aside;
  for (const auto& [run, output] : outlying_runs(problem_, campaign_)) aside.insert(run);
  campaign_.set_aside(std::move(aside));
  if (rounds_.empty()) return;
  const auto objectives = [&](const std::vector<optimize::Design>& designs, bool only_feasible) {
    std::vector<optimize::Objectives> points;
    for (optimize::Trial& trial : predicted_trials(surrogate_, designs, false)) {
      if (!only_feasible || trial.fitness.feasible())
        points.push_back(std::move(trial.fitness.objectives));
    }
    return points;
  };
  campaign_.set_remoteness(remoteness_of(objectives(designs_of(campaign_.planned()), false),
                                         objectives(rounds_.back().front, true), extent_));
}

std::vector<optimize::Design> Knowledge::search_front(Purpose purpose) const {
  std::vector<optimize::Design> start = rounds_.empty() ? initial_ : rounds_.back().front;
  start.insert(start.end(), best_made_.begin(), best_made_.end());
  return predict_front(surrogate_, std::move(start), purpose,
                       seed_of(purpose == Purpose::report ? Stream::report : Stream::search),
                       region_);
}

void Knowledge::rank_runs() {
  std::vector<optimize::Design> made;
  for (const PlannedRun& run : campaign_.planned()) {
    if (!run.is_outside) made.push_back(run.design);
  }
  const std::vector<optimize::Trial> trials = predicted_trials(surrogate_, made, false);
  const auto designs_at = [&](const optimize::Indices& rows) {
    std::vector<optimize::Design> designs;
    designs.reserve(rows.size());
    for (const std::size_t r : rows) designs.push_back(made[r]);
    return designs;
  };
  best_made_ = designs_at(best_trials(trials, optimize::all_indices(trials.size())));
  const double diagonal = std::sqrt(
      std::max<double>(static_cast<double>(problem_.space.size()), kLeastRegionVariables));
  region_ = {problem_.space, designs_at(leading_trials(trials)), kTrustedRadius * diagonal};
}

const Standing& Knowledge::fit(std::span<const PlannedRun> pending) {
  weigh_runs();
  surrogate_.update(campaign_);
  calibration_.revise(surrogate_);
  rank_runs();
  rounds_.push_back({campaign_.runs(), campaign_.designs(), search_front(Purpose::steer)});
  calibration_.remember(surrogate_, rounds_.back().front);
  assess(pending);
  judge();
  return standing_;
}

void Knowledge::assess(std::span<const PlannedRun> pending) {
  const std::vector<optimize::Design>& front = rounds_.back().front;
  const optimize::Extent range = optimize::Extent::of(objectives_of(
      predicted_trials(surrogate_, front, false), optimize::all_indices(front.size())));
  for (std::size_t k = 0; k < range.best.size(); ++k)
    surrogate_.set_range(k, range.worst[k] - range.best[k]);
  if (study_.uq) {
    // `gain_since` measures the progress, so no earlier front is needed.
    assessment_ = assess_front(surrogate_, front, {}, random_);
    standing_ = {assessment_.regret, assessment_.inaccuracy};
  } else {
    standing_ = {improvements_.emplace(surrogate_, campaign_, front, pending, random_).regret()};
  }
  extent_ = improvements_ ? improvements_->extent() : assessment_.extent;
  const std::vector<double>& margins =
      improvements_ ? improvements_->margins() : assessment_.margins;
  for (std::size_t c = 0; c < margins.size(); ++c) surrogate_.set_margin(c, margins[c]);
}

double Knowledge::gain_since(const Round& round) const {
  const auto volume = [&](const Round& each) {
    return scaled_hypervolume(study_.uq ? points_of(each.front, false) : points_of_runs(each.runs),
                              extent_);
  };
  const double now = volume(rounds_.back());
  return now > 0 ? std::max(1 - volume(round) / now, 0.0) : 0;
}

void Knowledge::judge() {
  const auto runs = static_cast<double>(campaign_.runs());
  auto past = rounds_.rbegin();
  while (past + 1 != rounds_.rend() && past->runs > kProgressShare * runs) ++past;
  const double progress = gain_since(*past);
  const auto variables = static_cast<double>(problem_.space.size());
  const double seen = std::min(std::max(kRegretFactor * standing_.regret, progress), 1.0);
  const double slowness = std::max(variables / kQuickVariables, 1.0);
  // A round's challengers may all be unlucky, while the errors still hide better designs.
  const double hidden = std::min((slowness - 1) * assessment_.blur, 1.0);
  standing_.shortfall = std::max(1 - std::pow(1 - seen, slowness), hidden);

  std::vector<std::string>& doubts = standing_.doubts;
  if (standing_.shortfall > kSettledShortfall) {
    doubts.push_back(fmt::format("better designs may add about {}% to its hypervolume",
                                 text::format_rounded(100 * standing_.shortfall, 2)));
  } else if (rounds_.size() == 1) {
    doubts.emplace_back("it was still changing in the last round");
  }
  if (const auto missed = campaign_.find_missed_choice())
    doubts.push_back("no run has had " + *missed);
  if (standing_.inaccuracy > 1) {
    doubts.push_back(
        fmt::format("the error of {} is {} times what the study allows",
                    surrogate_.criteria()[assessment_.least_accurate].quantity.measure.name,
                    text::format_rounded(standing_.inaccuracy, 2)));
  }
  const double excess = std::max(standing_.shortfall / kSettledShortfall, standing_.inaccuracy);
  const double rate = 1 + kQuickVariables / variables;
  standing_.runs_to_settle =
      static_cast<std::size_t>(runs * (std::pow(std::clamp(excess, 1.0, 1e6), 1 / rate) - 1));
}

std::vector<PlannedRun> Knowledge::place(std::size_t count, std::span<const PlannedRun> pending) {
  if (!can_fit() || !surrogate_.ready()) return campaign_.next_points(count);
  return improvements_
             ? improvements_->place_runs(campaign_, count)
             : place_runs(surrogate_, assessment_, campaign_, count, pending, &region_, random_);
}

}  // namespace ballast::analysis
