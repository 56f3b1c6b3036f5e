#include "ballast/analysis/surrogate/quantity.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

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

void probability_sensitivity(const study::Limits& limits, std::span<const double> draws,
                             std::span<double> derivatives) {
  const double width = moments_of(draws).second * std::pow(draws.size(), -0.2);
  const auto density = [&](const std::optional<double>& limit, double draw) {
    if (!limit || width == 0) return 0.0;
    const double distance = (draw - *limit) / width;
    return std::exp(-distance * distance / 2) / (width * std::sqrt(2 * std::numbers::pi));
  };
  for (std::size_t q = 0; q < draws.size(); ++q) {
    derivatives[q] = (density(limits.min, draws[q]) - density(limits.max, draws[q])) / draws.size();
  }
}

}  // namespace

std::pair<double, double> moments_of(std::span<const double> draws) {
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
  if (assurance) return order_statistic(ranked_values(*this, draws), *assurance);
  if (measure.within) {
    const auto inside = [&](double draw) { return distance_outside(*measure.within, draw) <= 0; };
    return static_cast<double>(std::count_if(draws.begin(), draws.end(), inside)) / draws.size();
  }
  if (measure.statistic.kind == StatisticKind::quantile) {
    return order_statistic(ranked_values(*this, draws), measure.statistic.level);
  }
  const auto [mean, sd] = moments_of(draws);
  return measure.statistic.kind == StatisticKind::mean ? mean : sd;
}

void Quantity::sensitivity(std::span<const double> draws, std::span<double> derivatives) const {
  if (measure.within && !assurance) {
    probability_sensitivity(*measure.within, draws, derivatives);
  } else if (tail() > 0) {
    quantile_sensitivity(*this, draws, derivatives);
  } else if (measure.statistic.kind == StatisticKind::mean) {
    std::fill(derivatives.begin(), derivatives.end(), 1.0 / draws.size());
  } else {
    const auto [mean, sd] = moments_of(draws);
    for (std::size_t q = 0; q < draws.size(); ++q) {
      derivatives[q] = sd > 0 ? (draws[q] - mean) / (sd * draws.size()) : 0;
    }
  }
}

double Quantity::tail() const {
  if (measure.within && !assurance) return 0.5;
  if (!assurance && measure.statistic.kind != StatisticKind::quantile) return 0;
  const double level = assurance.value_or(measure.statistic.level);
  return std::min(level, 1 - level);
}

double Quantity::tolerance(std::span<const double> draws,
                           const study::OptimizeSection& section) const {
  // No number of runs gives a mean near 0, or the sd of a near constant, to a share of itself.
  constexpr double kLeastMeanInSds = 3;
  constexpr double kLeastSdInMeans = 0.005;
  const auto [mean, sd] = moments_of(draws);
  const double of_mean = section.mean_accuracy * std::max(std::abs(mean), kLeastMeanInSds * sd);
  const double of_sd = section.sd_accuracy * std::max(sd, kLeastSdInMeans * std::abs(mean));
  if (measure.within && !assurance) return section.sd_accuracy / 2;
  if (tail() > 0) return of_mean + 2 * of_sd;
  return measure.statistic.kind == StatisticKind::mean ? of_mean : of_sd;
}

}  // namespace ballast::analysis
