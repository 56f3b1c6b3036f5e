#include "ballast/analysis/surrogate/assessment.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/optimize/genetic/polish.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::analysis {
namespace {

using optimize::Dense;

constexpr std::size_t kNearRivals = 160;
constexpr std::size_t kFarRivals = 96;
constexpr std::array kRivalWidths{0.02, 0.05, 0.12, 0.3};
constexpr std::size_t kPosteriorDraws = 64;
constexpr std::size_t kDirections = 24;
constexpr std::size_t kMostContests = 32;
constexpr std::size_t kAccuracyDesigns = 16;
/// A constraint binds at a design that is within this many standard errors of its limit.
constexpr double kBindingErrors = 4;
constexpr double kMarginErrors = 2;

double upper_decile(std::vector<double> values) {
  if (values.empty()) return 0;
  std::sort(values.begin(), values.end());
  return values[values.size() * 9 / 10];
}

std::vector<optimize::Design> with_rivals(const optimize::Space& space,
                                          std::vector<optimize::Design> designs,
                                          optimize::Random& random) {
  const std::size_t front = designs.size();
  optimize::DesignSet seen(designs.begin(), designs.end());
  const auto offer = [&](const optimize::Design& centre, double width) {
    optimize::Design rival = scatter(space, centre, width, random);
    if (seen.insert(rival).second) designs.push_back(std::move(rival));
  };
  for (std::size_t k = 0; k < kNearRivals; ++k) {
    offer(designs[random.index(front)], kRivalWidths[k % kRivalWidths.size()]);
  }
  // Scattering puts some of these on the bounds, where optima often lie.
  for (const auto& design : latin_hypercube(space, kFarRivals, random)) offer(design, 0.2);
  return designs;
}

class Assessor {
 public:
  Assessor(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
           optimize::Random& random)
      : surrogate_(surrogate),
        criteria_(surrogate.criteria()),
        random_(random),
        front_size_(front.size()),
        outlook_{.designs = with_rivals(surrogate.problem().space, front, random)},
        size_(outlook_.designs.size()),
        values_(size_, criteria_.size()),
        tolerances_(size_, criteria_.size()),
        covariances_(criteria_.size()),
        posterior_(kPosteriorDraws, values_) {
    outlook_.linear.resize(criteria_.size());
    for (const auto& [output, emulator] : surrogate.emulators()) examine(output, emulator);
  }

  Outlook finish(const std::vector<optimize::Design>& earlier) {
    for (std::size_t c = 0; c < criteria_.size(); ++c) judge_accuracy(c);
    const optimize::Extent extent = judge_rivals();
    const double volume = volume_of(Dense(values_.view().rows_from(0, front_size_)), extent);
    if (volume > 0) outlook_.change = 1 - volume_of(surrogate_.predict(earlier), extent) / volume;
    return std::move(outlook_);
  }

 private:
  /// A rival, and the design of the front that it beat, if one was feasible.
  using Contest = std::pair<std::size_t, std::optional<std::size_t>>;

  double variance(std::size_t c, std::size_t i) const {
    return std::max(covariances_[c](i, i), 0.0);
  }
  bool binds(std::size_t c, std::size_t i) const {
    return criteria_[c].slack(values_(i, c)) <=
           criteria_[c].margin + kBindingErrors * std::sqrt(variance(c, i));
  }

  /// Predicts the criteria of one output, and draws them together.
  void examine(std::size_t output, const Emulator& emulator) {
    const Forecast forecast = emulator.forecast(surrogate_.encoding().sites(outlook_.designs),
                                                surrogate_.search_draws(output));
    std::vector<std::size_t> own;
    for (std::size_t c = 0; c < criteria_.size(); ++c) {
      const Quantity& quantity = criteria_[c].quantity;
      if (quantity.measure.output != output) continue;
      own.push_back(c);
      outlook_.linear[c] = emulator.process().inform(emulator.linearize(forecast, quantity));
      const std::vector<double> values = surrogate_.values_of(quantity, forecast);
      for (std::size_t i = 0; i < size_; ++i) {
        values_(i, c) = values[i];
        tolerances_(i, c) = quantity.tolerance(forecast.draws.row(i), *surrogate_.study().optimize);
      }
    }
    Dense joint(own.size() * size_, own.size() * size_);
    for (std::size_t a = 0; a < own.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        covariances_[own[a]] =
            emulator.process().covariance(outlook_.linear[own[a]], outlook_.linear[own[b]]);
        for (std::size_t i = 0; i < size_; ++i) {
          for (std::size_t j = 0; j < size_; ++j) {
            joint(a * size_ + i, b * size_ + j) = joint(b * size_ + j, a * size_ + i) =
                covariances_[own[a]](i, j);
          }
        }
      }
    }
    const Dense root = covariance_root(joint);
    Dense scores(kPosteriorDraws, root.rows());
    for (std::size_t s = 0; s < kPosteriorDraws; ++s) {
      for (double& score : scores.row(s)) score = random_.normal();
    }
    const Dense errors = product(scores.view(), root.view());
    for (std::size_t s = 0; s < kPosteriorDraws; ++s) {
      for (std::size_t k = 0; k < errors.columns(); ++k) {
        const std::size_t c = own[k / size_];
        posterior_[s](k % size_, c) = values_(k % size_, c) + errors(s, k);
      }
    }
  }

  /// Where a statistic nears 0 its tolerance does not: it keeps a tenth of the front's largest.
  double tolerance(std::size_t c, std::size_t i) const {
    double largest = 0;
    for (std::size_t j = 0; j < front_size_; ++j) largest = std::max(largest, tolerances_(j, c));
    return std::max(tolerances_(i, c), largest / 10);
  }

  void judge_accuracy(std::size_t c) {
    const bool objective = criteria_[c].is_objective();
    const bool failures = criteria_[c].quantity.measure.output == surrogate_.failure_output();
    std::vector<double> ratios(front_size_);
    std::vector<double> margins;
    const std::size_t stride = (front_size_ + kAccuracyDesigns - 1) / kAccuracyDesigns;
    for (std::size_t i = 0; i < front_size_ && !failures; ++i) {
      if (variance(c, i) == 0 || !(objective || binds(c, i))) continue;
      const double error = std::sqrt(variance(c, i));
      const double allowed = tolerance(c, i) / 2;
      ratios[i] = error / allowed;
      if (!objective) margins.push_back(kMarginErrors * error);
      if (i % stride != 0 && i + 1 != front_size_) continue;
      const double weight = static_cast<double>(stride) / front_size_;
      outlook_.targets.push_back({c, i, {}, weight, variance(c, i), allowed * allowed});
    }
    outlook_.margins.push_back(upper_decile(margins));
    // The worst design counts. It is usually an end, which is also what the answer quotes.
    const double ratio = *std::max_element(ratios.begin(), ratios.end());
    if (ratio > outlook_.inaccuracy) {
      outlook_.inaccuracy = ratio;
      outlook_.least_accurate = c;
    }
  }

  /// The box that hypervolume is measured in. A front of one design has none, so it is measured
  /// against the other designs, but no more finely than its tolerance makes sense of.
  optimize::Extent extent_of(const std::vector<optimize::Trial>& trials,
                             const optimize::Indices& best) const {
    optimize::Extent extent = optimize::Extent::of(objectives_of(trials, best));
    for (std::size_t k = 0; k < extent.best.size(); ++k) {
      double least = 4 * tolerance(k, 0);
      if (best.size() == 1) {
        std::vector<double> gaps;
        gaps.reserve(trials.size());
        for (const auto& trial : trials) {
          gaps.push_back(std::abs(trial.fitness.objectives[k] - extent.best[k]));
        }
        least = std::clamp(upper_decile(gaps), least, 20 * least);
      }
      extent.worst[k] = std::max(extent.worst[k], extent.best[k] + least);
    }
    return extent;
  }

  /// Each direction has a winner: the design with the longest reach.
  void hold_contests(const Dense& drawn, const optimize::Extent& extent,
                     const std::vector<bool>& reported, std::map<Contest, double>& gains,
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
      Contest contest;
      for (std::size_t i = 0; i < size_; ++i) {
        const double reach = points[i].empty() ? 0 : optimize::reach(points[i], direction);
        if (reach > furthest) std::tie(furthest, contest.first) = std::pair(reach, i);
        if (reported[i] && reach > furthest_reported) {
          std::tie(furthest_reported, contest.second) = std::pair(reach, i);
        }
      }
      const double volume = std::pow(furthest, direction.size());
      total += volume;
      if (furthest > furthest_reported) {
        gains[contest] += volume - std::pow(furthest_reported, direction.size());
      }
    }
  }

  void add_targets(const Contest& contest, double weight, const optimize::Extent& extent) {
    const auto [rival, holder] = contest;
    for (std::size_t c = 0; c < criteria_.size(); ++c) {
      if (criteria_[c].is_objective()) {
        double spread = variance(c, rival);
        if (holder) spread += variance(c, *holder) - 2 * covariances_[c](rival, *holder);
        const double enough = std::pow(kSettledRegret * (extent.worst[c] - extent.best[c]), 2);
        if (spread > 0) outlook_.targets.push_back({c, rival, holder, weight, spread, enough});
      } else if (binds(c, rival) && variance(c, rival) > 0) {
        outlook_.targets.push_back(
            {c, rival, {}, weight, variance(c, rival), variance(c, rival) / 10});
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
  optimize::Extent judge_rivals() {
    std::vector<optimize::Trial> trials;
    for (std::size_t i = 0; i < size_; ++i) {
      trials.push_back({{}, surrogate_.fitness(values_.row(i))});
    }
    const optimize::Indices best = best_trials(trials, optimize::all_indices(size_));
    optimize::Extent extent = extent_of(trials, best);
    std::vector<bool> reported(size_);
    for (const std::size_t i : best) reported[i] = true;

    std::map<Contest, double> gains;
    double total = 0;
    for (const Dense& drawn : posterior_) hold_contests(drawn, extent, reported, gains, total);
    for (const auto& [contest, gain] : gains) outlook_.regret += gain / total;
    // A systematic sample, so that many small doubts along the front weigh as much as one large.
    const double step = outlook_.regret * total / kMostContests;
    const double weight = std::min(outlook_.regret / kSettledRegret, 3.0) / kMostContests;
    double carried = step * random_.uniform();
    for (const auto& [contest, gain] : gains) {
      carried += gain;
      const double times = std::floor(carried / step);
      carried -= times * step;
      if (times > 0) add_targets(contest, times * weight, extent);
    }
    return extent;
  }

  const Surrogate& surrogate_;
  const std::vector<Criterion>& criteria_;
  optimize::Random& random_;
  std::size_t front_size_;
  Outlook outlook_;
  std::size_t size_;
  Dense values_;  ///< a row for each design, a column for each criterion
  Dense tolerances_;
  std::vector<Dense> covariances_;  ///< by criterion, between designs
  std::vector<Dense> posterior_;    ///< draws of `values_`
};

}  // namespace

Outlook assess_front(const Surrogate& surrogate, const std::vector<optimize::Design>& front,
                     const std::vector<optimize::Design>& earlier, optimize::Random& random) {
  return Assessor(surrogate, front, random).finish(earlier);
}

}  // namespace ballast::analysis
