#include "ballast/optimize/pareto/trade_offs.h"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "ballast/optimize/pareto/decision.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::optimize {
namespace {

/// As a share of the front's range. An end that costs less is the best for its objective at next to
/// no price, and a point among others that costs less is one step of their trade-off.
constexpr double kSmallPrice = 0.1;
/// A point that costs more must be clearly better than every cheaper one, not only those that stay.
constexpr double kLargePrice = 0.5;
/// A gain of this share of the range is worth showing, however uncertain.
constexpr double kLargeGain = 0.25;

/// The objectives in which some point is clearly worse than the best.
Indices deciding_objectives(std::span<const Objectives> front, const DifferenceError& error) {
  const Indices ends = find_ends(front);
  Indices deciding;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const auto is_clearly_worse = [&](std::size_t i) {
      return front[i][k] - front[ends[k]][k] > kClearErrors * error(k, i, ends[k]);
    };
    if (std::ranges::any_of(all_indices(front.size()), is_clearly_worse)) deciding.push_back(k);
  }
  return deciding.empty() ? Indices{0} : deciding;
}

class Comparer {
 public:
  Comparer(std::span<const Objectives> front, const DifferenceError& error, double clear_errors)
      : front_(front),
        error_(error),
        clear_errors_(clear_errors),
        deciding_(deciding_objectives(front, error)),
        extent_(Extent::of(front)),
        ends_(find_ends(front)) {}

  /// Those that no other dominates in the deciding objectives, the best first by their sum, each in
  /// units of its error.
  Indices candidates() const {
    std::vector<Objectives> points(front_.size());
    std::vector<double> scores(front_.size());
    for (const std::size_t k : deciding_) {
      const auto worst = static_cast<std::size_t>(
          std::ranges::max_element(front_, {}, [k](const Objectives& point) { return point[k]; }) -
          front_.begin());
      const double unit = std::max(error_(k, worst, ends_[k]), 1e-15 * range(k));
      for (std::size_t i = 0; i < front_.size(); ++i) {
        points[i].push_back(front_[i][k]);
        scores[i] += unit > 0 ? (front_[i][k] - extent_.best[k]) / unit : 0;
      }
    }
    Indices order = non_dominated(points);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return scores[i]; });
    return order;
  }

  /// Whether `point` lies between the `kept`: no worse than their worst in any deciding objective.
  bool is_among(const Indices& kept, std::size_t point) const {
    return std::ranges::all_of(deciding_, [&](std::size_t k) {
      return std::ranges::any_of(kept,
                                 [&](std::size_t i) { return front_[point][k] <= front_[i][k]; });
    });
  }

  bool is_end(std::size_t point) const {
    return std::ranges::any_of(deciding_, [&](std::size_t k) { return ends_[k] == point; });
  }

  /// Whether one of `kept` is clearly worse than `point` in nothing, and clearly better in some
  /// objective by more than `price`, a share of its range.
  bool is_replaced(const Indices& kept, std::size_t point, double price) const {
    return std::ranges::any_of(kept, [&](std::size_t i) { return replaces(i, point, price); });
  }

 private:
  double range(std::size_t k) const { return extent_.worst[k] - extent_.best[k]; }

  bool replaces(std::size_t kept, std::size_t other, double price) const {
    const auto gain = [&](std::size_t k) { return front_[other][k] - front_[kept][k]; };
    const auto is_clear = [&](std::size_t k) {
      return std::abs(gain(k)) >
             std::min(clear_errors_ * error_(k, kept, other), kLargeGain * range(k));
    };
    if (std::ranges::any_of(deciding_, [&](std::size_t k) { return gain(k) < 0 && is_clear(k); }))
      return false;
    return std::ranges::any_of(
        deciding_, [&](std::size_t k) { return gain(k) > price * range(k) && is_clear(k); });
  }

  std::span<const Objectives> front_;
  const DifferenceError& error_;
  double clear_errors_;
  Indices deciding_;
  Extent extent_;
  Indices ends_;
};

}  // namespace

Indices real_trade_offs(std::span<const Objectives> front, const DifferenceError& error,
                        double clear_errors) {
  if (front.size() < 2) return all_indices(front.size());
  const Comparer strict(front, error, kClearErrors);
  Indices candidates;
  for (const std::size_t point : strict.candidates()) {
    if (!strict.is_replaced(candidates, point, kLargePrice)) candidates.push_back(point);
  }
  const Comparer comparer(front, error, clear_errors);
  Indices distinct;
  for (const std::size_t point : candidates) {
    if (!comparer.is_replaced(distinct, point, comparer.is_end(point) ? kSmallPrice : 0))
      distinct.push_back(point);
  }
  Indices kept;
  std::ranges::copy_if(candidates, std::back_inserter(kept), [&](std::size_t point) {
    return std::ranges::find(distinct, point) != distinct.end() ||
           (comparer.is_among(distinct, point) &&
            !comparer.is_replaced(distinct, point, kSmallPrice));
  });
  std::sort(kept.begin(), kept.end());
  return kept;
}

}  // namespace ballast::optimize
