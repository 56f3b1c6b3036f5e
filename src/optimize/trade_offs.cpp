#include "ballast/optimize/trade_offs.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/decision.h"
#include "ballast/optimize/hypervolume.h"

namespace ballast::optimize {
namespace {

constexpr double kClearErrors = 2;
/// An end stays if it costs less than this share of the front's range in the other objectives: it
/// is then the best for its objective at next to no price.
constexpr double kSmallPrice = 0.1;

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
  Comparer(std::span<const Objectives> front, const DifferenceError& error)
      : front_(front),
        error_(error),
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
      const double unit =
          std::max(error_(k, worst, ends_[k]), 1e-15 * (extent_.worst[k] - extent_.best[k]));
      for (std::size_t i = 0; i < front_.size(); ++i) {
        points[i].push_back(front_[i][k]);
        scores[i] += unit > 0 ? (front_[i][k] - extent_.best[k]) / unit : 0;
      }
    }
    Indices order = non_dominated(points);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return scores[i]; });
    return order;
  }

  bool replaces(std::size_t kept, std::size_t other) const {
    const auto gain = [&](std::size_t k) { return front_[other][k] - front_[kept][k]; };
    const auto is_clear = [&](std::size_t k) {
      return std::abs(gain(k)) > kClearErrors * error_(k, kept, other);
    };
    if (std::ranges::any_of(deciding_, [&](std::size_t k) { return gain(k) < 0 && is_clear(k); }))
      return false;
    const bool is_end =
        std::ranges::any_of(deciding_, [&](std::size_t k) { return ends_[k] == other; });
    return std::ranges::any_of(deciding_, [&](std::size_t k) {
      return gain(k) > (is_end ? kSmallPrice * (extent_.worst[k] - extent_.best[k]) : 0) &&
             is_clear(k);
    });
  }

 private:
  std::span<const Objectives> front_;
  const DifferenceError& error_;
  Indices deciding_;
  Extent extent_;
  Indices ends_;
};

}  // namespace

Indices real_trade_offs(std::span<const Objectives> front, const DifferenceError& error) {
  if (front.size() < 2) return all_indices(front.size());
  const Comparer comparer(front, error);
  Indices kept;
  for (const std::size_t candidate : comparer.candidates()) {
    if (std::ranges::none_of(
            kept, [&](std::size_t other) { return comparer.replaces(other, candidate); }))
      kept.push_back(candidate);
  }
  std::sort(kept.begin(), kept.end());
  return kept;
}

}  // namespace ballast::optimize
