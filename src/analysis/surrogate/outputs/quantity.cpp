#include "ballast/analysis/surrogate/outputs/quantity.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "ballast/optimize/require.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::analysis {
namespace {

using StatisticKind = study::Statistic::Kind;

double distance_outside(const study::Limits& limits, double value) {
  return std::max(value - limits.max.value_or(HUGE_VAL), limits.min.value_or(-HUGE_VAL) - value);
}

/// What a quantile is taken of.
std::vector<double> ranked_values(const Quantity& quantity, std::span<const double> draws) {
  std::vector<double> values(draws.begin(), draws.end());
  if (quantity.assurance) {
    for (double& value : values) value = distance_outside(*quantity.measure.within, value);
  }
  return values;
}

/// The least value that the share `level` of them do not exceed.
double order_statistic(std::vector<double> values, double level) {
  const double rank = std::clamp<double>(std::ceil(level * values.size()), 1, values.size());
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(rank) - 1;
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

void quantile_sensitivity(const Quantity& quantity, std::span<const double> draws,
                          std::span<double> derivatives) {
  const std::vector<double> values = ranked_values(quantity, draws);
  const double level = quantity.assurance.value_or(quantity.measure.statistic.level);
  const double low = order_statistic(values, level - quantity.tail() / 2);
  const double high = order_statistic(values, level + quantity.tail() / 2);
  const auto is_near = [&](double value) { return value >= low && value <= high; };
  const double share = 1.0 / std::count_if(values.begin(), values.end(), is_near);
  for (std::size_t q = 0; q < draws.size(); ++q) {
    const bool falls = quantity.assurance && quantity.measure.within->min &&
                       values[q] == *quantity.measure.within->min - draws[q];
    derivatives[q] = !is_near(values[q]) ? 0 : falls ? -share : share;
  }
}

double tail_mean(const study::Statistic& statistic, std::span<const double> draws) {
  // Only the tail, with the draw on its edge, needs sorting.
  const double count = (1 - statistic.level) * static_cast<double>(draws.size());
  const std::size_t kept = std::min(draws.size(), static_cast<std::size_t>(count) + 1);
  std::vector<double> tail(draws.begin(), draws.end());
  const auto edge = statistic.is_lower_tail ? tail.begin() + static_cast<std::ptrdiff_t>(kept - 1)
                                            : tail.end() - static_cast<std::ptrdiff_t>(kept);
  std::nth_element(tail.begin(), edge, tail.end());
  statistic.is_lower_tail ? tail.erase(edge + 1, tail.end()) : tail.erase(tail.begin(), edge);
  std::sort(tail.begin(), tail.end());
  return uq::sorted_tail_mean(tail, count / static_cast<double>(kept), statistic.is_lower_tail);
}

void tail_mean_sensitivity(const study::Statistic& statistic, std::span<const double> draws,
                           std::span<double> derivatives) {
  const double edge =
      order_statistic({draws.begin(), draws.end()},
                      statistic.is_lower_tail ? 1 - statistic.level : statistic.level);
  const auto is_in_tail = [&](double draw) {
    return statistic.is_lower_tail ? draw <= edge : draw >= edge;
  };
  const double share = 1.0 / static_cast<double>(std::ranges::count_if(draws, is_in_tail));
  for (std::size_t q = 0; q < draws.size(); ++q) derivatives[q] = is_in_tail(draws[q]) ? share : 0;
}

void probability_sensitivity(const study::Limits& limits, std::span<const double> draws,
                             std::span<double> derivatives) {
  // A Gaussian kernel density estimate, whose bandwidth is sd n^(-1/5) (Scott's rule).
  constexpr double kBandwidthPower = -0.2;
  const double width = moments_of(draws).second * std::pow(draws.size(), kBandwidthPower);
  const auto density = [&](const std::optional<double>& limit, double draw) {
    if (!limit || width == 0) return 0.0;
    const double distance = (draw - *limit) / width;
    return std::exp(-distance * distance / 2) / (width * std::sqrt(2 * std::numbers::pi));
  };
  for (std::size_t q = 0; q < draws.size(); ++q) {
    derivatives[q] = (density(limits.min, draws[q]) - density(limits.max, draws[q])) / draws.size();
  }
}

bool is_censored(const Quantity& quantity) {
  return !quantity.measure.within &&
         (quantity.bounds.lower > -HUGE_VAL || quantity.bounds.upper < HUGE_VAL);
}

std::vector<double> censored_draws(const uq::Range& bounds, std::span<const double> draws) {
  std::vector<double> cut(draws.begin(), draws.end());
  for (double& draw : cut) draw = std::clamp(draw, bounds.lower, bounds.upper);
  return cut;
}

/// The range of uncensored values that end up within the limits.
study::Limits uncensored_limits(const uq::Atoms& atoms, study::Limits limits) {
  // Far enough to hold every draw, and finite, since a search needs distances.
  constexpr double kFar = 1e30;
  const std::vector<double>& levels = atoms.levels;
  const double least = levels.empty() ? atoms.floor : levels.front();
  const double most = levels.empty() ? atoms.ceiling : levels.back();
  if (limits.max && *limits.max < least) return {least, limits.max};
  if (limits.min && *limits.min > most) return {limits.min, most};
  if (limits.min && *limits.min <= least) {
    limits.min = -kFar;
  } else if (limits.min && !levels.empty()) {
    const auto first = std::ranges::lower_bound(levels, *limits.min);
    limits.min = (first[-1] + *first) / 2;
  }
  if (limits.max && *limits.max >= most) {
    limits.max = kFar;
  } else if (limits.max && !levels.empty()) {
    const auto after = std::ranges::upper_bound(levels, *limits.max);
    limits.max = (after[-1] + *after) / 2;
  }
  return limits;
}

}  // namespace

Quantity Quantity::under(const uq::Atoms& atoms) const {
  Quantity adapted = *this;
  adapted.bounds = {atoms.floor, atoms.ceiling};
  if (measure.within) adapted.measure.within = uncensored_limits(atoms, *measure.within);
  return adapted;
}

std::pair<double, double> moments_of(std::span<const double> draws) {
  optimize::require(!draws.empty(), "moments_of: there must be a draw");
  // Summing about the first draw keeps a constant exact.
  double sum = 0;
  double squares = 0;
  for (const double draw : draws) {
    sum += draw - draws[0];
    squares += (draw - draws[0]) * (draw - draws[0]);
  }
  const double shift = sum / draws.size();
  return {draws[0] + shift, std::sqrt(std::max(squares / draws.size() - shift * shift, 0.0))};
}

double Quantity::value(std::span<const double> draws) const {
  optimize::require(!draws.empty(), "Quantity: there must be a draw");
  if (is_censored(*this)) return Quantity{measure}.value(censored_draws(bounds, draws));
  if (assurance) return order_statistic(ranked_values(*this, draws), *assurance);
  if (measure.within) {
    const auto inside = [&](double draw) { return distance_outside(*measure.within, draw) <= 0; };
    return static_cast<double>(std::count_if(draws.begin(), draws.end(), inside)) / draws.size();
  }
  if (measure.statistic.kind == StatisticKind::quantile) {
    return order_statistic(ranked_values(*this, draws), measure.statistic.level);
  }
  if (measure.statistic.kind == StatisticKind::cvar) return tail_mean(measure.statistic, draws);
  const auto [mean, sd] = moments_of(draws);
  if (measure.statistic.kind == StatisticKind::mean_plus_sds)
    return mean + measure.statistic.sds * sd;
  return measure.statistic.kind == StatisticKind::mean ? mean : sd;
}

void Quantity::sensitivity(std::span<const double> draws, std::span<double> derivatives) const {
  optimize::require(!draws.empty() && derivatives.size() == draws.size(),
                    "sensitivity: each draw needs one derivative");
  if (is_censored(*this)) {
    Quantity{measure}.sensitivity(
        tail() > 0 ? std::vector(draws.begin(), draws.end()) : censored_draws(bounds, draws),
        derivatives);
    for (std::size_t q = 0; q < draws.size(); ++q) {
      if (draws[q] < bounds.lower || draws[q] > bounds.upper) derivatives[q] = 0;
    }
  } else if (measure.within && !assurance) {
    probability_sensitivity(*measure.within, draws, derivatives);
  } else if (measure.statistic.kind == StatisticKind::cvar) {
    tail_mean_sensitivity(measure.statistic, draws, derivatives);
  } else if (tail() > 0) {
    quantile_sensitivity(*this, draws, derivatives);
  } else if (measure.statistic.kind == StatisticKind::mean) {
    std::fill(derivatives.begin(), derivatives.end(), 1.0 / draws.size());
  } else {
    const auto [mean, sd] = moments_of(draws);
    for (std::size_t q = 0; q < draws.size(); ++q) {
      derivatives[q] = sd > 0 ? (draws[q] - mean) / (sd * draws.size()) : 0;
      if (measure.statistic.kind == StatisticKind::mean_plus_sds)
        derivatives[q] = 1.0 / draws.size() + measure.statistic.sds * derivatives[q];
    }
  }
}

double Quantity::tail() const {
  if (measure.within && !assurance) return 0.5;
  if (!assurance && measure.statistic.level == 0) return 0;
  const double level = assurance.value_or(measure.statistic.level);
  return std::min(level, 1 - level);
}

double Quantity::tolerance(std::span<const double> draws,
                           const study::OptimizeSection& section) const {
  // No number of runs gives a small relative error for a mean near 0, or for the sd of a nearly
  // constant output. So each counts as at least this large. Chosen, not derived.
  constexpr double kLeastMeanInSds = 3;
  constexpr double kLeastSdInMeans = 0.005;
  const auto [mean, sd] = moments_of(draws);
  const double of_mean = section.mean_accuracy * std::max(std::abs(mean), kLeastMeanInSds * sd);
  const double of_sd = section.sd_accuracy * std::max(sd, kLeastSdInMeans * std::abs(mean));
  if (measure.within && !assurance) return section.sd_accuracy / 2;
  // A quantile lies about two sds from the mean.
  if (tail() > 0) return of_mean + 2 * of_sd;
  if (measure.statistic.kind == StatisticKind::mean_plus_sds)
    return of_mean + std::abs(measure.statistic.sds) * of_sd;
  return measure.statistic.kind == StatisticKind::mean ? of_mean : of_sd;
}

}  // namespace ballast::analysis
