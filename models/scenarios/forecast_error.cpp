#include "ballast/models/scenarios/forecast_error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/models/scenarios/gaussian.h"
#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models {
namespace {

constexpr double kLongestMemory = 0.999;
/// Keeps the daily draws apart from the hourly ones.
constexpr std::uint32_t kDailyStreams = 1U << 16;

std::vector<double> gaussian_hours(std::size_t hours, GaussianSeries series) {
  std::vector<double> values(hours);
  for (double& value : values) value = series.next();
  return values;
}

/// Gives the i-th smallest of `values` the i-th of `by_rank`. Equal values share the middle one.
std::vector<double> by_their_ranks(const std::vector<double>& values,
                                   const std::vector<double>& by_rank) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return values[i]; });
  std::vector<double> mapped(values.size());
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    for (std::size_t i = first; i < end; ++i) mapped[order[i]] = by_rank[(first + end) / 2];
  }
  return mapped;
}

}  // namespace

ForecastError measure_error(std::span<const double> typical, std::span<const double> truth,
                            std::span<const double> ceiling) {
  double sum = 0, squares = 0, pairs = 0, pair_sum = 0, pair_squares = 0, products = 0, before = 0;
  for (std::size_t t = 0; t < typical.size(); ++t) {
    const double error = typical[t] - truth[t];
    sum += error;
    squares += error * error;
    if (t > 0 && ceiling[t] > 0 && ceiling[t - 1] > 0) {
      ++pairs;
      pair_sum += (error + before) / 2;
      pair_squares += (error * error + before * before) / 2;
      products += error * before;
    }
    before = error;
  }
  const double offset = pairs > 0 ? pair_sum * pair_sum / pairs : 0;
  return {sum / typical.size(), std::sqrt(squares / typical.size()),
          pair_squares > offset ? (products - offset) / (pair_squares - offset) : 0};
}

std::vector<double> seasonal_ceiling(std::span<const double> typical) {
  constexpr std::size_t kDaysEitherSide = 14;
  const std::size_t hours = typical.size();
  std::vector<double> ceiling(typical.begin(), typical.end());
  for (std::size_t apart = kHoursPerDay; apart <= kDaysEitherSide * kHoursPerDay;
       apart += kHoursPerDay) {
    for (std::size_t t = 0, later = apart % hours; t < hours; ++t, ++later) {
      if (later == hours) later = 0;
      ceiling[t] = std::max(ceiling[t], typical[later]);
      ceiling[later] = std::max(ceiling[later], typical[t]);
    }
  }
  return ceiling;
}

ScenarioGenerator::ScenarioGenerator(std::vector<double> typical, std::vector<double> ceiling,
                                     const ForecastError& wanted, ScenarioMethod method,
                                     std::uint32_t stream)
    : typical_(std::move(typical)),
      ceiling_(std::move(ceiling)),
      wanted_(wanted),
      method_(method),
      stream_(stream) {
  if (wanted_.autocorrelation < 0) {
    const std::vector<double> nothing(typical_.size());
    wanted_.autocorrelation = measure_error(typical_, nothing, ceiling_).autocorrelation;
  }
  memory_ = wanted_.autocorrelation = std::clamp(wanted_.autocorrelation, 0.0, kLongestMemory);
  // A site without wind has none in any scenario.
  if (mean_of(typical_) == 0) wanted_.rms = 0;
  if (wanted_.rms == 0) return;
  if (method_ == ScenarioMethod::calibrated) {
    calibrate();
  } else {
    fit_beta();
    rms_error_ = measure_error(typical_, draw(1), ceiling_).rms;
  }
}

std::vector<double> ScenarioGenerator::with_error(std::span<const double> noise,
                                                  double sign) const {
  std::vector<double> series(typical_.size());
  for (std::size_t t = 0; t < series.size(); ++t) {
    const double error = ceiling_[t] * (shift_ + sign * spread_ * noise[t]);
    series[t] = std::clamp(typical_[t] - error, 0.0, ceiling_[t]);
  }
  return series;
}

// Clipping shrinks the error, biases it and shortens its memory. This adjusts all three on a few
// years of noise, each also used with its sign reversed, until the clipped error is the one wanted.
void ScenarioGenerator::calibrate() {
  constexpr std::size_t kYears = 4;
  constexpr int kMostRounds = 80;
  constexpr double kWidestSpread = 3;
  const std::size_t hours = typical_.size();
  const std::vector<double> shocks = gaussian_hours(kYears * hours, {0, stream_, 0});
  std::vector<double> noise(shocks.size());
  spread_ = wanted_.rms;
  for (int round = 0; round < kMostRounds; ++round) {
    const double fresh = std::sqrt(1 - memory_ * memory_);
    double value = shocks.back(), squares = 0;
    for (std::size_t t = 0; t < noise.size(); ++t) {
      noise[t] = value = memory_ * value + fresh * shocks[t];
      squares += value * value;
    }
    const double to_unit = std::sqrt(noise.size() / squares);

    double bias = 0, mean_square = 0, autocorrelation = 0, bias_per_shift = 0;
    constexpr double kWeight = 1.0 / (2 * kYears);
    for (std::size_t i = 0; i < 2 * kYears; ++i) {
      const std::vector<double> series =
          with_error(std::span(noise).subspan(i / 2 * hours), i % 2 == 0 ? to_unit : -to_unit);
      const ForecastError found = measure_error(typical_, series, ceiling_);
      bias += kWeight * found.bias;
      mean_square += kWeight * found.rms * found.rms;
      autocorrelation += kWeight * found.autocorrelation;
      double free = 0;
      for (std::size_t t = 0; t < hours; ++t) {
        free += series[t] > 0 && series[t] < ceiling_[t] ? ceiling_[t] : 0;
      }
      bias_per_shift += kWeight * free / hours;
    }
    rms_error_ = std::sqrt(mean_square);

    const double shift_step =
        std::clamp((wanted_.bias - bias) / std::max(bias_per_shift, 1e-9), -spread_, spread_);
    const double growth = std::min({wanted_.rms / rms_error_, 1.5, kWidestSpread / spread_});
    const double forgetting = (1 - memory_) * (1 - wanted_.autocorrelation) / (1 - autocorrelation);
    const double memory = std::clamp(1 - forgetting, 0.0, kLongestMemory);
    const double change =
        std::abs(shift_step / spread_) + std::abs(growth - 1) + std::abs(memory - memory_);
    if (change < 1e-3) break;
    shift_ = (shift_ + shift_step) * growth;
    spread_ *= growth;
    memory_ = memory;
  }
}

void ScenarioGenerator::fit_beta() {
  constexpr std::size_t kKnots = 256;
  const double peak = std::max(1.0, std::ranges::max(typical_));
  double sum = 0, squares = 0;
  for (std::size_t t = 0; t < typical_.size(); ++t) {
    if (ceiling_[t] == 0) continue;
    producing_hours_.push_back(t);
    sum += typical_[t] / peak;
    squares += std::pow(typical_[t] / peak, 2);
  }
  // By its moments. A series that never varies, or is only ever off or full, is a limiting case.
  const double count = producing_hours_.size();
  const double mean = std::min(sum / count, 1 - 1e-9);
  const double variance = std::max(squares / count - mean * mean, 1e-12);
  const double concentration = std::clamp(mean * (1 - mean) / variance - 1, 1e-2, 1e5);
  std::vector<double> knots;
  for (std::size_t i = 0; i <= kKnots; ++i) {
    const double probability = std::clamp(1.0 * i / kKnots, 0.5 / count, 1 - 0.5 / count);
    knots.push_back(peak *
                    beta_quantile(mean * concentration, (1 - mean) * concentration, probability));
  }
  for (std::size_t rank = 0; rank < producing_hours_.size(); ++rank) {
    const double probability = (rank + 0.5) / count;
    const auto knot = static_cast<std::size_t>(probability * kKnots);
    score_by_rank_.push_back(normal_quantile(probability));
    power_by_rank_.push_back(std::lerp(knots[knot], knots[knot + 1], probability * kKnots - knot));
  }
}

std::vector<double> ScenarioGenerator::draw_published(std::uint32_t scenario) const {
  // (43) to (45).
  const std::vector<double> daily =
      gaussian_hours(typical_.size() / kHoursPerDay, {scenario, stream_ + kDailyStreams, 0});
  std::vector<double> profile;
  profile.reserve(producing_hours_.size());
  for (const std::size_t t : producing_hours_) {
    const double mean = std::max(0.0, typical_[t] - wanted_.bias);
    profile.push_back(std::clamp(mean + wanted_.rms * daily[t / kHoursPerDay], 0.0, 1.0));
  }
  // Figure 4, (46) and figure 5.
  std::vector<double> scores = by_their_ranks(profile, score_by_rank_);
  const std::vector<double> noise = gaussian_hours(typical_.size(), {scenario, stream_, memory_});
  for (std::size_t i = 0; i < scores.size(); ++i) scores[i] += noise[producing_hours_[i]];
  const std::vector<double> powers = by_their_ranks(scores, power_by_rank_);
  std::vector<double> series(typical_.size());
  for (std::size_t i = 0; i < powers.size(); ++i) series[producing_hours_[i]] = powers[i];
  return series;
}

std::vector<double> ScenarioGenerator::draw(std::uint32_t scenario) const {
  if (scenario == 0 || wanted_.rms == 0) return typical_;
  if (method_ == ScenarioMethod::published) return draw_published(scenario);
  return with_error(gaussian_hours(typical_.size(), {scenario, stream_, memory_}), 1);
}

}  // namespace ballast::models
