#include "ballast/optimize/genetic/refine.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::optimize {
namespace {

// These values are chosen, not derived. Lengths are shares of each range.

constexpr double kDifferenceStep = 1e-4;
constexpr double kFirstStride = 0.1;
/// The multiples of a step that are tried at once.
constexpr std::array kStepFactors{3.0, 1.0, 0.3, 0.06};
/// A descent ends after two steps in a row that gain less than this share of the front's width.
constexpr double kLeastGain = 1e-4;
constexpr std::size_t kMostSteps = 20;
/// An end of the front gives the other objectives this weight, so that it is not dominated.
constexpr double kLeastWeight = 0.02;
constexpr std::size_t kDesignsBetween = 5;

class Descent {
 public:
  Descent(const Space& space, std::vector<double> weights, const std::vector<Trial>& trials)
      : space_(space), weights_(std::move(weights)) {
    for (std::size_t k = 0; k < space.size(); ++k) {
      if (!space[k].discrete() && !space[k].nearest && range(k) > 0) axes_.push_back(k);
    }
    for (const Trial& trial : trials) offer(trial.design, trial.fitness);
  }

  const Design& design() const { return design_; }
  bool is_over() const { return axes_.empty() || design_.empty() || idle_steps_ >= 2; }

  std::vector<Design> neighbours() const {
    std::vector<Design> designs(axes_.size(), design_);
    for (std::size_t i = 0; i < axes_.size(); ++i)
      designs[i][axes_[i]] += nudge(i) * range(axes_[i]);
    return designs;
  }

  /// From the fitness of the neighbours, the designs along the next step.
  std::vector<Design> steps(std::span<const Fitness> of_neighbours) {
    std::vector<double> slopes;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      const double rise = of_neighbours[i].failed() ? 0 : sum(of_neighbours[i]) - value_;
      slopes.push_back(rise / nudge(i));
    }
    learn_curvature(slopes);
    slopes_ = std::move(slopes);
    const std::vector<double> step = newton_step();
    std::vector<Design> designs(kStepFactors.size(), design_);
    for (std::size_t f = 0; f < designs.size(); ++f) {
      for (std::size_t i = 0; i < axes_.size(); ++i) {
        double& value = designs[f][axes_[i]];
        value = space_[axes_[i]].snap(value + kStepFactors.at(f) * step[i] * range(axes_[i]));
      }
    }
    return designs;
  }

  void take_best(std::span<const Design> designs, std::span<const Fitness> fitness) {
    const Design before = design_;
    const double earlier = value_;
    for (std::size_t f = 0; f < designs.size(); ++f) offer(designs[f], fitness[f]);
    idle_steps_ = earlier - value_ < kLeastGain ? idle_steps_ + 1 : 0;
    moved_.clear();
    for (const std::size_t k : axes_) moved_.push_back((design_[k] - before[k]) / range(k));
    if (design_ != before) return;
    for (std::size_t i = 0; i < axes_.size(); ++i) curvature_(i, i) /= kStepFactors.back();
  }

 private:
  double range(std::size_t k) const { return space_[k].upper - space_[k].lower; }
  double nudge(std::size_t i) const {
    const std::size_t k = axes_[i];
    return design_[k] > space_[k].lower + range(k) / 2 ? -kDifferenceStep : kDifferenceStep;
  }
  double sum(const Fitness& fitness) const { return inner(weights_, fitness.objectives); }

  void offer(const Design& design, const Fitness& fitness) {
    if (!fitness.feasible() || !(sum(fitness) < value_)) return;
    design_ = design;
    value_ = sum(fitness);
  }

  void learn_curvature(const std::vector<double>& slopes) {
    if (curvature_.rows() == 0) {
      curvature_ = Dense(axes_.size(), axes_.size());
      for (std::size_t i = 0; i < axes_.size(); ++i)
        curvature_(i, i) = std::sqrt(inner(slopes, slopes)) / kFirstStride + kLeastGain;
      return;
    }
    std::vector<double> change = slopes;
    add_multiple(change, -1, slopes_);
    std::vector<double> expected;
    for (std::size_t i = 0; i < axes_.size(); ++i)
      expected.push_back(inner(curvature_.row(i), moved_));
    const double along = inner(expected, moved_);
    if (!(along > 0)) return;
    // Powell's damping keeps the matrix positive definite.
    if (const double found = inner(change, moved_); found < 0.2 * along) {
      const double share = 0.8 * along / (along - found);
      for (std::size_t i = 0; i < change.size(); ++i)
        change[i] = share * change[i] + (1 - share) * expected[i];
    }
    const double found = inner(change, moved_);
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      add_multiple(curvature_.row(i), change[i] / found, change);
      add_multiple(curvature_.row(i), -expected[i] / along, expected);
    }
  }

  /// Minimises the quadratic model within the bounds, one variable at a time.
  std::vector<double> newton_step() const {
    constexpr int kSweeps = 200;
    std::vector<double> step(axes_.size());
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      for (std::size_t i = 0; i < step.size(); ++i) {
        const std::size_t k = axes_[i];
        const double move = (slopes_[i] + inner(curvature_.row(i), step)) / curvature_(i, i);
        if (!std::isfinite(move)) continue;
        step[i] = std::clamp(step[i] - move, (space_[k].lower - design_[k]) / range(k),
                             (space_[k].upper - design_[k]) / range(k));
      }
    }
    return step;
  }

  const Space& space_;
  std::vector<double> weights_;
  std::vector<std::size_t> axes_;  ///< the real variables
  Design design_;
  double value_ = HUGE_VAL;
  std::vector<double> slopes_;  ///< before the last step
  std::vector<double> moved_;   ///< in it
  Dense curvature_;
  int idle_steps_ = 0;
};

/// The ends come first. For two objectives the others follow in order.
std::vector<std::vector<double>> weights_along(const Extent& extent, std::size_t count,
                                               Random& random) {
  const std::size_t objectives = extent.best.size();
  std::vector<std::vector<double>> all;
  const double shift = random.uniform();
  for (std::size_t n = 0; n < (objectives == 1 ? 1 : count); ++n) {
    std::vector<double> weights(objectives, kLeastWeight);
    if (objectives == 2 && n > 0 && n + 1 < count) {
      weights[1] = (static_cast<double>(n) - 0.75 + shift / 2) / static_cast<double>(count - 2);
      weights[0] = 1 - weights[1];
    } else if (objectives == 2 || n < objectives) {
      weights[std::min(n, objectives - 1)] = 1;
    } else {
      weights = random_direction(objectives, random);
    }
    for (std::size_t k = 0; k < objectives; ++k) {
      const double width =
          std::max(extent.worst[k] - extent.best[k], std::abs(extent.best[k]) / 100);
      weights[k] /= width > 0 ? width : 1;
    }
    all.push_back(std::move(weights));
  }
  return all;
}

/// Returns whether any descent took a step.
bool step_together(std::vector<Descent>& descents, const BatchFitness& evaluate) {
  std::vector<Descent*> active;
  std::vector<Design> neighbours;
  for (Descent& each : descents) {
    if (each.is_over()) continue;
    active.push_back(&each);
    std::ranges::move(each.neighbours(), std::back_inserter(neighbours));
  }
  if (active.empty()) return false;
  const std::vector<Fitness> of_neighbours = evaluate(neighbours);
  const std::size_t axes = neighbours.size() / active.size();
  std::vector<Design> steps;
  for (std::size_t a = 0; a < active.size(); ++a) {
    std::ranges::move(active[a]->steps(std::span(of_neighbours).subspan(a * axes, axes)),
                      std::back_inserter(steps));
  }
  const std::vector<Fitness> of_steps = evaluate(steps);
  for (std::size_t a = 0, each = kStepFactors.size(); a < active.size(); ++a) {
    active[a]->take_best(std::span(steps).subspan(a * each, each),
                         std::span(of_steps).subspan(a * each, each));
  }
  return true;
}

}  // namespace

std::vector<Design> refine(const Space& space, const std::vector<Trial>& trials, std::size_t count,
                           const BatchFitness& evaluate, Random& random) {
  const Indices best = best_trials(trials, all_indices(trials.size()));
  if (best.empty() || !trials[best[0]].fitness.feasible()) return {};
  std::vector<Descent> descents;
  for (std::vector<double>& weights :
       weights_along(Extent::of(objectives_of(trials, best)), count, random))
    descents.emplace_back(space, std::move(weights), trials);
  for (std::size_t step = 0; step < kMostSteps; ++step) {
    if (!step_together(descents, evaluate)) break;
  }

  std::vector<Design> designs{descents.front().design()};
  for (std::size_t n = 1; n < descents.size(); ++n) {
    const Design& from = descents[n - 1].design();
    for (std::size_t j = kDesignsBetween + 1; j-- > 0;) {
      const double share = static_cast<double>(j) / (kDesignsBetween + 1);
      Design& design = designs.emplace_back(descents[n].design());
      for (std::size_t k = 0; k < space.size(); ++k) {
        if (space[k].kind != Dimension::Kind::choice)
          design[k] = space[k].snap(design[k] + share * (from[k] - design[k]));
      }
    }
  }
  return designs;
}

}  // namespace ballast::optimize
