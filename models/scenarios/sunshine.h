#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models {

/// The forecast for an hour. `low` and `high` are each crossed with the requested chance.
struct Forecast {
  double low = 0;
  double mean = 0;
  double high = 0;
};

/// Sunshine in one season as a random process. Each hour of the day takes the values that it took
/// on the season's recorded days, and one hour follows another through a Gaussian copula with the
/// correlation of those days. Hours count from a midnight.
class Sunshine {
 public:
  /// A season reaches so far from its middle.
  static constexpr std::size_t kDaysEitherSide = 15;

  /// The last hour with information about the sky, and its rank, as a normal score.
  struct Sighting {
    std::size_t hour = 0;
    double score = 0;
  };

  /// `recorded` holds whole years. The season is the month around `day`, counted from 0, in each.
  Sunshine(std::span<const double> recorded, std::size_t day);

  double correlation() const { return correlation_; }

  std::vector<double> draw(std::size_t hours, unsigned scenario) const;

  /// None in an hour that is dark on some days.
  std::optional<Sighting> sight(std::size_t hour, double value) const;

  Forecast forecast(std::size_t hour, const std::optional<Sighting>& last, double chance) const;

 private:
  double value_at(std::size_t hour, double score) const;

  std::array<std::vector<double>, kHoursPerDay> sorted_;
  double correlation_ = 0;
};

}  // namespace ballast::models
