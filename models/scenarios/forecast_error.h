// Scenarios around a typical year: Lujano-Rojas et al. (2024), section 3.2.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ballast::models {

/// The error of a typical year against the true one. Powers are shares of a rating.
struct ForecastError {
  double bias = 0;  ///< the mean of typical less true
  double rms = 0;   ///< over all hours
  /// Of the error from one hour to the next. If negative, that of the typical year itself.
  double autocorrelation = -1;

  auto operator<=>(const ForecastError&) const = default;
};

enum class ScenarioMethod {
  /// The error of (46), clipped as in (45), and set so that what is left has the error asked for.
  calibrated,
  /// Every step of the paper: a draw a day, normal scores, the noise of (46), a beta distribution.
  /// The resulting error differs from the requested one.
  published,
};

/// The error of `typical` against `truth`. Only hours with a ceiling count for the autocorrelation.
ForecastError measure_error(std::span<const double> typical, std::span<const double> truth,
                            std::span<const double> ceiling);

/// For each hour, the most that this hour of the day gives within two weeks either side.
std::vector<double> seasonal_ceiling(std::span<const double> typical);

class ScenarioGenerator {
 public:
  /// `typical` holds whole days, and lies between 0 and `ceiling`. So does a calibrated scenario; a
  /// published one is only 0 where the ceiling is.
  /// Generators with different streams are independent.
  ScenarioGenerator(std::vector<double> typical, std::vector<double> ceiling,
                    const ForecastError& wanted, ScenarioMethod method, std::uint32_t stream);

  /// Scenario 0 is the typical year.
  std::vector<double> draw(std::uint32_t scenario) const;

  /// Of scenarios on average. It is less than was asked for if the limits leave no room for that.
  double rms_error() const { return rms_error_; }

 private:
  void calibrate();
  void fit_beta();
  std::vector<double> with_error(std::span<const double> noise, double sign) const;
  std::vector<double> draw_published(std::uint32_t scenario) const;

  std::vector<double> typical_, ceiling_;
  ForecastError wanted_;
  ScenarioMethod method_;
  std::uint32_t stream_;
  double rms_error_ = 0;

  // The error before clipping, as a share of the ceiling.
  double shift_ = 0;
  double spread_ = 0;
  double memory_ = 0;

  std::vector<std::size_t> producing_hours_;
  std::vector<double> score_by_rank_, power_by_rank_;
};

}  // namespace ballast::models
