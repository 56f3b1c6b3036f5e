#include "ballast/analysis/surrogate/search/challengers.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/optimize/genetic/polish.h"

namespace ballast::analysis {
namespace {

// These values are chosen, not derived.

// With the front's 64 designs, the challengers make 320. The joint covariance grows with the square
// of that number.
constexpr std::size_t kNearChallengers = 160;
constexpr std::size_t kFarChallengers = 96;
/// How far from the front the near ones lie, as shares of each range. It is not known how far away
/// a better design is, so each width is about 2.5 times the last.
constexpr std::array kNearWidths{0.02, 0.05, 0.12, 0.3};
/// The far ones are moved by this much, which puts some on the bounds, where optima often lie.
constexpr double kFarWidth = 0.2;

/// This many of the near ones are the ends of walks.
constexpr std::size_t kWalks = 112;
constexpr std::size_t kStepsPerVariable = 2;
constexpr std::size_t kMostWalkSteps = 14;
/// How far behind the front each walk may go, in the front's standard errors.
constexpr std::array kWalkErrors{0.3, 0.6, 1.2, 2.4};
/// A step moves up to this many variables, by one of these shares of their ranges.
constexpr std::size_t kMostMovedVariables = 3;
constexpr std::array kWalkWidths{0.1, 0.3};
/// This share of the steps follows the difference between two walks instead, by up to the next
/// share of it. Those run along a valley, as in differential evolution.
constexpr double kDifferenceRate = 0.35;
constexpr double kLongestDifference = 0.6;

/// Random walks from a front, through the designs that the surrogate cannot tell from it.
///
/// A random step in all variables at once is nearly always worse, because of the few that matter
/// most. It would never show that one of the others is far from its best value.
class Walks {
 public:
  Walks(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
        optimize::Random& random)
      : surrogate_(surrogate),
        space_(surrogate.problem().space),
        random_(random),
        front_(front.size(), surrogate.problem().goals.size()),
        errors_(front_) {
    JointForecast joint(surrogate, front, false);
    for (std::size_t k = 0; k < front_.columns(); ++k) {
      const Criterion& objective = surrogate.criteria()[k];
      const std::vector<double> values = joint.values(objective.quantity);
      const std::vector<double> variances = joint.variances(objective.quantity);
      for (std::size_t j = 0; j < front.size(); ++j) {
        front_(j, k) = objective.sign * values[j];
        errors_(j, k) = std::sqrt(variances[j]);
      }
    }
    for (std::size_t w = 0; w < kWalks; ++w) places_.push_back(front[random.index(front.size())]);
  }

  std::vector<optimize::Design> finish() {
    const std::size_t steps = std::min(kStepsPerVariable * space_.size(), kMostWalkSteps);
    for (std::size_t step = 0; step < steps; ++step) {
      std::vector<optimize::Design> tried;
      tried.reserve(places_.size());
      for (const optimize::Design& place : places_)
        tried.push_back(surrogate_.problem().repaired(step_from(place)));
      const optimize::Dense values = surrogate_.predict(tried);
      for (std::size_t w = 0; w < places_.size(); ++w) {
        if (is_within(surrogate_.fitness(values.row(w), false),
                      kWalkErrors.at(w % kWalkErrors.size())))
          places_[w] = std::move(tried[w]);
      }
    }
    return std::move(places_);
  }

 private:
  optimize::Design step_from(optimize::Design design) {
    if (random_.chance(kDifferenceRate)) {
      const optimize::Design& from = places_[random_.index(places_.size())];
      const optimize::Design& to = places_[random_.index(places_.size())];
      const double share = kLongestDifference * random_.uniform();
      for (std::size_t k = 0; k < design.size(); ++k) {
        if (space_[k].kind != optimize::Dimension::Kind::choice)
          design[k] = space_[k].snap(design[k] + share * (to[k] - from[k]));
      }
      return design;
    }
    const optimize::Design moved =
        scatter(space_, design, kWalkWidths.at(random_.index(kWalkWidths.size())), random_);
    for (std::size_t left = 1 + random_.index(kMostMovedVariables); left > 0; --left) {
      const std::size_t k = random_.index(design.size());
      design[k] = moved[k];
    }
    return design;
  }

  /// Whether it is at most so many errors worse than some design of the front, in every objective.
  bool is_within(const optimize::Fitness& fitness, double errors) const {
    for (std::size_t j = 0; j < front_.rows() && fitness.feasible(); ++j) {
      bool is_near = true;
      for (std::size_t k = 0; k < front_.columns(); ++k)
        is_near = is_near && fitness.objectives[k] <= front_(j, k) + errors * errors_(j, k);
      if (is_near) return true;
    }
    return false;
  }

  const Surrogate& surrogate_;
  const optimize::Space& space_;
  optimize::Random& random_;
  optimize::Dense front_;  ///< a row for each design, and a column for each objective
  optimize::Dense errors_;
  std::vector<optimize::Design> places_;
};

}  // namespace

std::vector<optimize::Design> with_challengers(const Surrogate& surrogate,
                                               std::vector<optimize::Design> designs,
                                               optimize::Random& random) {
  const Problem& problem = surrogate.problem();
  const std::size_t front = designs.size();
  optimize::DesignSet seen(designs.begin(), designs.end());
  for (optimize::Design& end : Walks(surrogate, designs, random).finish()) {
    if (seen.insert(end).second) designs.push_back(std::move(end));
  }
  const auto offer = [&](const optimize::Design& centre, double width) {
    optimize::Design challenger = problem.repaired(scatter(problem.space, centre, width, random));
    if (seen.insert(challenger).second) designs.push_back(std::move(challenger));
  };
  for (std::size_t k = designs.size() - front; k < kNearChallengers; ++k)
    offer(designs[random.index(front)], kNearWidths.at(k % kNearWidths.size()));
  for (const auto& design : latin_hypercube(problem.space, kFarChallengers, random))
    offer(design, kFarWidth);
  return designs;
}

}  // namespace ballast::analysis
