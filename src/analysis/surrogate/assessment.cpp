#include "ballast/analysis/surrogate/assessment.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/surrogate/joint_forecast.h"
#include "ballast/analysis/surrogate/search/challengers.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"
#include "ballast/optimize/require.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

// These values are chosen, not derived.

// The regret is a Monte Carlo mean over the product of these two.
constexpr std::size_t kPosteriorDraws = 64;
constexpr std::size_t kDirections = 24;

// Choosing a run costs time in proportion to the number of targets. These two limit it.
constexpr std::size_t kMostImprovements = 32;
constexpr std::size_t kAccuracyDesigns = 16;
/// The regret's targets together weigh regret / kSettledRegret, and each criterion's accuracy
/// about 1. This limit keeps a large regret from taking every run.
constexpr double kMostRegretWeight = 3;
/// A challenger's constraint is known well enough once its variance has fallen by this factor.
constexpr double kConstraintVarianceFall = 10;

/// The least accurate one in this many designs of a front does not count.
constexpr std::size_t kDesignsPerExcused = 20;
/// A 95% confidence interval reaches about this many standard errors to either side.
constexpr double kIntervalErrors = 2;
/// A reported design keeps this many standard errors inside a limit, so that it meets the limit
/// with a probability of about 98%.
constexpr double kMarginErrors = 2;
/// A constraint is active at a design within this many standard errors of its margin. Further away,
/// no likely error changes whether the design is feasible.
constexpr double kActiveErrors = 4;
/// Where a statistic nears 0, its tolerance stays above the front's largest divided by this.
constexpr double kToleranceRange = 10;
/// The box for the hypervolume is at least this many tolerances wide, so that differences within
/// the tolerance cannot fill it.
constexpr double kLeastBoxTolerances = 4;
/// For a front of one design it is at most this many times wider still, so that very poor
/// challengers cannot make every gain look small.
constexpr double kMostBoxGrowth = 20;

double upper_decile(std::vector<double> values) {
  if (values.empty()) return 0;
  std::sort(values.begin(), values.end());
  return values[values.size() * 9 / 10];
}

class Assessor {
 public:
  Assessor(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
           optimize::Random& random)
      : surrogate_(surrogate),
        criteria_(surrogate.criteria()),
        random_(random),
        front_size_(front.size()),
        assessment_{.designs = with_challengers(surrogate, front, random)},
        size_(assessment_.designs.size()),
        values_(size_, criteria_.size()),
        tolerances_(size_, criteria_.size()),
        unexplained_errors_(size_, criteria_.size()),
        covariances_(criteria_.size(), Dense(size_, size_)) {
    linearize();
    posterior_.assign(kPosteriorDraws, values_);
    sample_posterior();
  }

  FrontAssessment finish(const std::vector<optimize::Design>& earlier) {
    for (std::size_t c = 0; c < criteria_.size(); ++c) assess_accuracy(c);
    const optimize::Extent& extent = assessment_.extent = estimate_regret();
    for (std::size_t k = 0; k < extent.best.size(); ++k) {
      const double width = extent.worst[k] - extent.best[k];
      for (std::size_t i = 0; i < front_size_ && width > 0; ++i)
        assessment_.blur += criteria_[k].widening * std::sqrt(variance(k, i)) / width / front_size_;
    }
    const double volume = volume_of(Dense(values_.view().rows_from(0, front_size_)), extent);
    if (volume > 0)
      assessment_.change = 1 - volume_of(surrogate_.predict(earlier), extent) / volume;
    return std::move(assessment_);
  }

 private:
  /// A challenger, and the design of the front that it beat, if one was feasible.
  using Improvement = std::pair<std::size_t, std::optional<std::size_t>>;

  double variance(std::size_t c, std::size_t i) const {
    return std::max(covariances_[c](i, i), 0.0);
  }
  bool is_active(std::size_t c, std::size_t i) const {
    return criteria_[c].slack(values_(i, c)) <=
           criteria_[c].margin + kActiveErrors * std::sqrt(variance(c, i));
  }

  /// Until each value of a choice has had enough runs, what the terms leave unexplained is large
  /// and inflates the spread. More runs remove it, as they never would a simulator's noise.
  bool counts_unexplained() const {
    const auto is_choice = [](const study::Uncertain& input) { return !input.choices.empty(); };
    return !surrogate_.encoding().has_noise() &&
           std::ranges::any_of(surrogate_.study().variables.uncertain, is_choice);
  }

  void linearize() {
    JointForecast joint(surrogate_, assessment_.designs, false);
    joint.set_first_challenger(front_size_);
    for (std::size_t c = 0; c < criteria_.size(); ++c) {
      const Quantity& quantity = criteria_[c].quantity;
      for (auto& [value, functionals] : joint.linearize(quantity)) {
        assessment_.parts.push_back({c, value});
        assessment_.linear.push_back({std::move(functionals)});
      }
      const Forecast& forecast = joint.with_residuals(quantity.measure.output);
      const std::vector<double> values = joint.values(quantity);
      const std::vector<double> unexplained = counts_unexplained()
                                                  ? Emulator::unexplained_parts(forecast, quantity)
                                                  : std::vector<double>(size_);
      for (std::size_t i = 0; i < size_; ++i) {
        values_(i, c) = values[i];
        unexplained_errors_(i, c) = Emulator::error_of_unexplained(unexplained[i]);
        tolerances_(i, c) = surrogate_.tolerance(quantity, forecast.draws.row(i));
      }
    }
  }

  /// Some of the assessment's parts, all of one learned value, with their joint errors.
  struct Share {
    std::size_t value = 0;
    std::uint64_t seed = 0;
    std::vector<std::size_t> parts;
    std::vector<Dense> covariances;  ///< by part
    Dense errors;                    ///< a row for each sample; the parts follow each other
  };

  void sample_share(Share& share) {
    const optimize::GaussianProcess& process = surrogate_.emulators().at(share.value).process();
    const std::size_t count = share.parts.size();
    Dense joint(count * size_, count * size_);
    for (std::size_t a = 0; a < count; ++a) {
      auto& linear = assessment_.linear[share.parts[a]];
      linear = process.condition(std::move(linear.probes));
      Dense& block = share.covariances.emplace_back();
      for (std::size_t b = 0; b <= a; ++b) {
        block = process.covariance(linear, assessment_.linear[share.parts[b]]);
        for (std::size_t i = 0; i < size_; ++i) {
          for (std::size_t j = 0; j < size_; ++j)
            joint(a * size_ + i, b * size_ + j) = joint(b * size_ + j, a * size_ + i) = block(i, j);
        }
      }
    }
    optimize::Random random(share.seed, share.value);
    share.errors = sample_errors(joint, kPosteriorDraws, random);
  }

  /// The learned values are independent, so their errors add.
  void sample_posterior() {
    const std::uint64_t seed = random_.index(UINT32_MAX);
    std::vector<Share> shares;
    for (const auto& [value, emulator] : surrogate_.emulators()) {
      Share& share = shares.emplace_back(Share{value, seed});
      for (std::size_t k = 0; k < assessment_.parts.size(); ++k) {
        if (assessment_.parts[k].value == value) share.parts.push_back(k);
      }
    }
    parallel_for(shares.size(), surrogate_.threads(),
                 [&](std::size_t k) { sample_share(shares[k]); });
    for (const Share& share : shares) {
      for (std::size_t a = 0; a < share.parts.size(); ++a) {
        const std::size_t c = assessment_.parts[share.parts[a]].criterion;
        for (std::size_t i = 0; i < size_; ++i) {
          optimize::add_multiple(covariances_[c].row(i), 1, share.covariances[a].row(i));
          for (std::size_t s = 0; s < kPosteriorDraws; ++s)
            posterior_[s](i, c) += share.errors(s, a * size_ + i);
        }
      }
    }
  }

  double tolerance(std::size_t c, std::size_t i) const {
    double largest = 0;
    for (std::size_t j = 0; j < front_size_; ++j) largest = std::max(largest, tolerances_(j, c));
    return std::max(tolerances_(i, c), largest / kToleranceRange);
  }

  void assess_accuracy(std::size_t c) {
    const bool objective = criteria_[c].is_objective();
    const bool failures = criteria_[c].quantity.measure.output == surrogate_.failure_output();
    std::vector<double> ratios(front_size_);
    std::vector<double> margins;
    const std::size_t stride = (front_size_ + kAccuracyDesigns - 1) / kAccuracyDesigns;
    for (std::size_t i = 0; i < front_size_ && !failures; ++i) {
      if (variance(c, i) == 0 || !(objective || is_active(c, i))) continue;
      const double error = std::sqrt(variance(c, i));
      const double allowed = tolerance(c, i) / kIntervalErrors;
      ratios[i] = std::hypot(error, unexplained_errors_(i, c)) / allowed;
      if (!objective) margins.push_back(kMarginErrors * error);
      if (i % stride != 0 && i + 1 != front_size_) continue;
      const double weight = static_cast<double>(stride) / front_size_;
      assessment_.targets.push_back({c, i, {}, weight, variance(c, i), allowed * allowed});
    }
    // An output that sits on its limit, as no shortfall does, has no room for a margin.
    double room = 0;
    for (std::size_t i = 0; i < size_; ++i)
      room = std::max(room, criteria_[c].slack(values_(i, c)));
    assessment_.margins.push_back(std::min(upper_decile(margins), room));
    // The very worst are usually ends that their errors flatter, and that are not reported.
    std::sort(ratios.begin(), ratios.end());
    const double ratio = ratios[ratios.size() - 1 - ratios.size() / kDesignsPerExcused];
    if (ratio > assessment_.inaccuracy) {
      assessment_.inaccuracy = ratio;
      assessment_.least_accurate = c;
    }
  }

  /// Estimates the hypervolume of one posterior sample along random directions (Deng and Zhang
  /// 2019). Where a design beats the reported ones in a direction, the difference is added to
  /// `gains`.
  void add_improvements(const Dense& drawn, const optimize::Extent& extent,
                        const std::vector<bool>& reported, std::map<Improvement, double>& gains,
                        double& total) {
    std::vector<optimize::Objectives> points(size_);
    for (std::size_t i = 0; i < size_; ++i) {
      const optimize::Fitness fitness = surrogate_.fitness(drawn.row(i), false);
      if (fitness.feasible()) points[i] = extent.scale(fitness.objectives);
    }
    for (std::size_t d = 0; d < kDirections; ++d) {
      const std::vector<double> direction = random_direction(extent.best.size(), random_);
      double furthest = 0;
      double furthest_reported = 0;
      Improvement improvement;
      for (std::size_t i = 0; i < size_; ++i) {
        const double reach = points[i].empty() ? 0 : optimize::reach(points[i], direction);
        if (reach > furthest) std::tie(furthest, improvement.first) = std::pair(reach, i);
        if (reported[i] && reach > furthest_reported) {
          std::tie(furthest_reported, improvement.second) = std::pair(reach, i);
        }
      }
      const double volume = std::pow(furthest, direction.size());
      total += volume;
      if (furthest > furthest_reported) {
        gains[improvement] += volume - std::pow(furthest_reported, direction.size());
      }
    }
  }

  void add_targets(const Improvement& improvement, double weight, const optimize::Extent& extent) {
    const auto [challenger, incumbent] = improvement;
    for (std::size_t c = 0; c < criteria_.size(); ++c) {
      if (criteria_[c].is_objective()) {
        double of_difference = variance(c, challenger);
        if (incumbent)
          of_difference += variance(c, *incumbent) - 2 * covariances_[c](challenger, *incumbent);
        const double enough = std::pow(kSettledRegret * (extent.worst[c] - extent.best[c]), 2);
        if (of_difference > 0)
          assessment_.targets.push_back({c, challenger, incumbent, weight, of_difference, enough});
      } else if (is_active(c, challenger) && variance(c, challenger) > 0) {
        assessment_.targets.push_back({c,
                                       challenger,
                                       {},
                                       weight,
                                       variance(c, challenger),
                                       variance(c, challenger) / kConstraintVarianceFall});
      }
    }
  }

  double volume_of(const Dense& values, const optimize::Extent& extent) const {
    std::vector<optimize::Objectives> points;
    for (std::size_t i = 0; i < values.rows(); ++i) {
      optimize::Fitness fitness = surrogate_.fitness(values.row(i), false);
      if (fitness.feasible()) points.push_back(std::move(fitness.objectives));
    }
    return scaled_hypervolume(points, extent);
  }

  /// Returns the box that it measured in.
  optimize::Extent estimate_regret() {
    std::vector<optimize::Trial> trials;
    for (std::size_t i = 0; i < size_; ++i) {
      trials.push_back({{}, surrogate_.fitness(values_.row(i))});
    }
    const optimize::Indices best = best_trials(trials, optimize::all_indices(size_));
    std::vector<double> tolerances;
    for (std::size_t k = 0; k < trials[0].fitness.objectives.size(); ++k)
      tolerances.push_back(tolerance(k, 0));
    optimize::Extent extent = measuring_box(trials, best, tolerances);
    std::vector<bool> reported(size_);
    for (const std::size_t i : best) reported[i] = true;

    std::map<Improvement, double> gains;
    double total = 0;
    for (const Dense& drawn : posterior_) add_improvements(drawn, extent, reported, gains, total);
    for (const auto& [improvement, gain] : gains) assessment_.regret += gain / total;
    // A systematic sample, so that many small gains along the front weigh as much as one large.
    const double step = assessment_.regret * total / kMostImprovements;
    const double weight =
        std::min(assessment_.regret / kSettledRegret, kMostRegretWeight) / kMostImprovements;
    double carried = step * random_.uniform();
    for (const auto& [improvement, gain] : gains) {
      carried += gain;
      const double times = std::floor(carried / step);
      carried -= times * step;
      if (times > 0) add_targets(improvement, times * weight, extent);
    }
    return extent;
  }

  const Surrogate& surrogate_;
  const std::vector<Criterion>& criteria_;
  optimize::Random& random_;
  std::size_t front_size_;
  FrontAssessment assessment_;
  std::size_t size_;
  Dense values_;  ///< a row for each design, a column for each criterion
  Dense tolerances_;
  Dense unexplained_errors_;        ///< 0 unless `counts_unexplained`
  std::vector<Dense> covariances_;  ///< by criterion, between designs
  std::vector<Dense> posterior_;    ///< draws of `values_`
};

}  // namespace

optimize::Extent measuring_box(const std::vector<optimize::Trial>& trials,
                               const optimize::Indices& best, std::span<const double> tolerances) {
  optimize::Extent extent = optimize::Extent::of(objectives_of(trials, best));
  for (std::size_t k = 0; k < extent.best.size(); ++k) {
    double least = kLeastBoxTolerances * tolerances[k];
    if (best.size() == 1) {
      std::vector<double> gaps;
      gaps.reserve(trials.size());
      for (const auto& trial : trials)
        gaps.push_back(std::abs(trial.fitness.objectives[k] - extent.best[k]));
      least = std::clamp(upper_decile(gaps), least, kMostBoxGrowth * least);
    }
    extent.worst[k] = std::max(extent.worst[k], extent.best[k] + least);
  }
  return extent;
}

Dense sample_errors(const Dense& covariance, std::size_t count, optimize::Random& random) {
  const Dense root = covariance_root(covariance);
  Dense scores(count, root.rows());
  for (std::size_t s = 0; s < count; ++s) {
    for (double& score : scores.row(s)) score = random.normal();
  }
  return product(scores.view(), root.view());
}

FrontAssessment assess_front(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
                             const std::vector<optimize::Design>& earlier,
                             optimize::Random& random) {
  optimize::require(!front.empty(), "assess_front: the front needs a design");
  return Assessor(surrogate, front, random).finish(earlier);
}

}  // namespace ballast::analysis
