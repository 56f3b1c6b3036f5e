#include "ballast/optimize/genetic/end_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ballast/optimize/pareto/dominance.h"

namespace ballast::optimize {
namespace {

// Steps are shares of each range. Near a smooth optimum, the last leaves an error of about a
// millionth of the objective's range.
constexpr double kWidestStep = 0.125;
constexpr double kFinestStep = 0.001;
constexpr double kShrinkage = 0.25;
/// A choice among more is left to the genetic search, since their order means nothing.
constexpr double kMostPolledChoices = 8;

/// Of trials that tie in the objective, the one that dominates, so that the end is on the front.
bool leads(const Fitness& a, const Fitness& b, std::size_t objective) {
  return a.objectives[objective] < b.objectives[objective] ||
         (a.objectives[objective] == b.objectives[objective] &&
          dominates(a.objectives, b.objectives));
}

bool is_ordered(const Dimension& dimension) {
  return dimension.kind != Dimension::Kind::choice && dimension.upper > dimension.lower;
}

/// The slopes of a plane through the trials, by backfitting.
std::vector<double> slopes_of(const Space& space, std::span<const Trial> trials,
                              std::size_t objective) {
  constexpr int kSweeps = 20;
  std::vector<const Trial*> used;
  std::vector<double> residuals;
  for (const Trial& trial : trials) {
    if (trial.fitness.failed()) continue;
    used.push_back(&trial);
    residuals.push_back(trial.fitness.objectives[objective]);
  }
  std::vector<double> slopes(space.size());
  for (std::size_t turn = 0; turn < kSweeps * space.size(); ++turn) {
    const std::size_t k = turn % space.size();
    double mean = 0;
    for (const Trial* trial : used) mean += trial->design[k] / static_cast<double>(used.size());
    double product = 0;
    double squares = 0;
    for (std::size_t i = 0; i < used.size(); ++i) {
      product += (used[i]->design[k] - mean) * residuals[i];
      squares += (used[i]->design[k] - mean) * (used[i]->design[k] - mean);
    }
    if (!is_ordered(space[k]) || squares == 0) continue;
    slopes[k] += product / squares;
    for (std::size_t i = 0; i < used.size(); ++i)
      residuals[i] -= product / squares * (used[i]->design[k] - mean);
  }
  return slopes;
}

/// Where every size is least, where the trials' trend leads, and where every size is greatest.
std::deque<Design> corners_from(const Space& space, const Design& leader,
                                const std::vector<double>& slopes) {
  std::deque<Design> corners(3, leader);
  for (std::size_t k = 0; k < space.size(); ++k) {
    if (!is_ordered(space[k])) continue;
    corners[0][k] = space[k].lower;
    corners[1][k] = slopes[k] >= 0 ? space[k].lower : space[k].upper;
    corners[2][k] = space[k].upper;
  }
  return corners;
}

double largest_move(const Space& space, const Design& from, const Design& to) {
  double largest = 0;
  for (std::size_t k = 0; k < space.size(); ++k) {
    if (from[k] == to[k]) continue;
    largest = std::max(largest, is_ordered(space[k])
                                    ? std::abs(to[k] - from[k]) / (space[k].upper - space[k].lower)
                                    : 1);
  }
  return largest;
}

}  // namespace

void EndSearch::follow_leader(std::size_t objective, std::span<const Trial> trials) {
  End& end = ends_[objective];
  for (std::size_t i = seen_; i < trials.size(); ++i) {
    if (trials[i].fitness.feasible() &&
        (!end.leader || leads(trials[i].fitness, trials[*end.leader].fitness, objective)))
      end.leader = i;
  }
  if (!end.leader) return;
  const Design& leader = trials[*end.leader].design;
  if (end.axes.empty()) {
    end.axes.assign(space_.size(), {.step = kWidestStep});
    end.jumps = corners_from(space_, leader, slopes_of(space_, trials, objective));
    end.settled_at = leader;
  }
  // Once a variable is done, a move of the others may have changed what is best for it.
  const double moved = largest_move(space_, std::exchange(end.settled_at, leader), leader);
  for (Axis& axis : end.axes) {
    if (moved > 2 * kWidestStep && axis.step == 0) axis.tries_bounds = true;
    if (moved * kShrinkage > std::max(axis.step, kFinestStep))
      axis.step = std::min(moved * kShrinkage, kWidestStep);
  }
}

void EndSearch::shrink(std::size_t variable, Axis& axis) const {
  const Dimension& dimension = space_[variable];
  if (std::exchange(axis.tries_bounds, false) && is_ordered(dimension)) return;
  const bool was_last =
      !is_ordered(dimension) ||
      (dimension.discrete() && axis.step * (dimension.upper - dimension.lower) < 1.5);
  axis.step = was_last || axis.step * kShrinkage < kFinestStep ? 0 : axis.step * kShrinkage;
}

void EndSearch::judge_polls(std::size_t objective, std::span<const Trial> trials,
                            const Lookup& lookup) {
  End& end = ends_[objective];
  Design combined = trials[end.leader.value_or(0)].design;
  for (std::size_t k = 0; k < end.axes.size(); ++k) {
    Axis& axis = end.axes[k];
    if (axis.poll.empty()) continue;
    double best = axis.centre_value;
    for (const Design& design : std::exchange(axis.poll, {})) {
      const Trial* trial = lookup(design);
      if (trial == nullptr || !trial->fitness.feasible() ||
          trial->fitness.objectives[objective] >= best)
        continue;
      best = trial->fitness.objectives[objective];
      combined[k] = design[k];
    }
    if (best == axis.centre_value || axis.tries_bounds) {
      shrink(k, axis);
    } else {
      axis.step = std::min(2 * axis.step, kWidestStep);
    }
  }
  // Moves that each helped alone usually help together.
  end.jumps.push_front(std::move(combined));
}

std::vector<Design> EndSearch::poll_of(const Design& centre, std::size_t variable,
                                       const Axis& axis) const {
  const Dimension& dimension = space_[variable];
  const double range = dimension.upper - dimension.lower;
  std::vector<double> values{dimension.lower, dimension.upper};
  if (dimension.kind == Dimension::Kind::choice) {
    values.resize(range < kMostPolledChoices ? static_cast<std::size_t>(range) + 1 : 0);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = dimension.lower + static_cast<double>(i);
  } else if (!axis.tries_bounds) {
    const double step = std::max(axis.step * range, dimension.discrete() ? 1.0 : 0.0);
    values = {dimension.snap(centre[variable] - step), dimension.snap(centre[variable] + step)};
  }
  std::vector<Design> poll;
  for (const double value : values) {
    if (value != centre[variable]) poll.emplace_back(centre)[variable] = value;
  }
  return poll;
}

std::vector<Design> EndSearch::next_designs(std::size_t objective, std::span<const Trial> trials,
                                            const Lookup& lookup, std::size_t room) {
  End& end = ends_[objective];
  if (!end.leader) return {};
  const Trial& leader = trials[*end.leader];
  while (!end.jumps.empty()) {
    Design jump = std::move(end.jumps.front());
    end.jumps.pop_front();
    if (lookup(jump) == nullptr) return {std::move(jump)};
  }
  for (std::size_t turn = 0; turn < end.axes.size();
       ++turn, end.next_axis = (end.next_axis + 1) % end.axes.size()) {
    Axis& axis = end.axes[end.next_axis];
    while (axis.step > 0 && axis.poll.empty()) {
      std::vector<Design> poll = poll_of(leader.design, end.next_axis, axis);
      std::erase_if(poll, lookup);
      if (poll.empty()) {
        shrink(end.next_axis, axis);
        continue;
      }
      poll.resize(std::min(poll.size(), std::max<std::size_t>(room, 2)));
      axis.centre_value = leader.fitness.objectives[objective];
      return axis.poll = poll;
    }
  }
  return {};
}

std::vector<Design> EndSearch::propose(std::span<const Trial> trials, const Lookup& lookup,
                                       std::size_t most) {
  const auto any =
      std::ranges::find_if(trials, [](const Trial& trial) { return trial.fitness.feasible(); });
  if (any == trials.end()) return {};
  ends_.resize(any->fitness.objectives.size());
  for (std::size_t objective = 0; objective < ends_.size(); ++objective) {
    follow_leader(objective, trials);
    judge_polls(objective, trials, lookup);
  }
  seen_ = trials.size();
  std::vector<Design> proposals;
  for (std::size_t idle = 0; idle < ends_.size() && proposals.size() < most;
       next_end_ = (next_end_ + 1) % ends_.size()) {
    std::vector<Design> designs = next_designs(next_end_, trials, lookup, most - proposals.size());
    idle = designs.empty() ? idle + 1 : 0;
    for (Design& design : designs) {
      if (std::ranges::find(proposals, design) == proposals.end())
        proposals.push_back(std::move(design));
    }
  }
  is_settled_ = proposals.empty();
  return proposals;
}

}  // namespace ballast::optimize
