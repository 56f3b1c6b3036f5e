#include "ballast/models/scenarios/sunshine.h"

#include <algorithm>
#include <cmath>

#include "ballast/models/scenarios/gaussian.h"

namespace ballast::models {

Sunshine::Sunshine(std::span<const double> recorded, std::size_t day) {
  std::vector<std::span<const double>> days;
  for (std::size_t year = 0; year < recorded.size() / kHoursPerYear; ++year) {
    for (std::size_t i = 0; i <= 2 * kDaysEitherSide; ++i) {
      const std::size_t date = (day + kDaysPerYear + i - kDaysEitherSide) % kDaysPerYear;
      days.push_back(recorded.subspan(year * kHoursPerYear + date * kHoursPerDay, kHoursPerDay));
    }
  }
  for (std::size_t hour = 0; hour < kHoursPerDay; ++hour) {
    for (const std::span<const double> values : days) sorted_[hour].push_back(values[hour]);
    std::ranges::sort(sorted_[hour]);
  }

  double products = 0;
  double squares = 0;
  for (const std::span<const double> values : days) {
    for (std::size_t hour = 1; hour < kHoursPerDay; ++hour) {
      const std::optional<Sighting> before = sight(hour - 1, values[hour - 1]);
      const std::optional<Sighting> now = sight(hour, values[hour]);
      if (!before || !now) continue;
      products += before->score * now->score;
      squares += (before->score * before->score + now->score * now->score) / 2;
    }
  }
  if (squares > 0) correlation_ = std::max(0.0, products / squares);
}

double Sunshine::value_at(std::size_t hour, double score) const {
  const std::vector<double>& values = sorted_[hour % kHoursPerDay];
  const double rank = normal_cdf(score) * (values.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(rank), values.size() - 2);
  return std::lerp(values[below], values[below + 1], rank - below);
}

std::vector<double> Sunshine::draw(std::size_t hours, unsigned scenario) const {
  GaussianSeries scores(scenario, 0, correlation_);
  std::vector<double> values(hours);
  for (std::size_t hour = 0; hour < hours; ++hour) values[hour] = value_at(hour, scores.next());
  return values;
}

std::optional<Sunshine::Sighting> Sunshine::sight(std::size_t hour, double value) const {
  const std::vector<double>& values = sorted_[hour % kHoursPerDay];
  if (values.front() <= 0) return {};
  const double last = values.size() - 1;
  const auto [from, to] = std::equal_range(values.begin(), values.end(), value);
  double rank = ((from - values.begin()) + (to - values.begin()) - 1) / 2.0;
  if (from == to && from != values.begin() && from != values.end()) {
    rank += (value - from[-1]) / (from[0] - from[-1]) - 0.5;
  }
  // The darkest and the brightest day stand for the outer half step, and not for infinity.
  if (rank <= 0 || rank >= last) rank = std::clamp(rank, 0.25, last - 0.25);
  return Sighting{hour, normal_quantile(rank / last)};
}

Forecast Sunshine::forecast(std::size_t hour, const std::optional<Sighting>& last,
                            double chance) const {
  constexpr int kSlices = 32;
  const double memory = last ? std::pow(correlation_, hour - last->hour) : 0;
  const double centre = last ? memory * last->score : 0;
  const double spread = std::sqrt(1 - memory * memory);
  const auto quantile = [&](double probability) {
    return value_at(hour, centre + spread * normal_quantile(probability));
  };
  Forecast forecast{quantile(chance), 0, quantile(1 - chance)};
  for (int i = 0; i < kSlices; ++i) forecast.mean += quantile((i + 0.5) / kSlices) / kSlices;
  forecast.mean = std::clamp(forecast.mean, forecast.low, forecast.high);
  return forecast;
}

}  // namespace ballast::models
