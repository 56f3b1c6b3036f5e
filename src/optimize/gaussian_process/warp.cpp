#include "ballast/optimize/gaussian_process/warp.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

/// An output whose range is below this share of its size is constant, apart from round-off.
constexpr double kRoundOff = 1e-13;
/// As a multiple of the range. With a larger unit, every power gives nearly the same straight line.
constexpr double kWidestUnit = 100;
/// The formulas divide by the power, and a power this small is a logarithm already.
constexpr double kSmallestPower = 1e-5;
/// The inverse is curved up to this factor beyond the observed ratios r, and straight from there
/// on, so that a draw in a far tail cannot reach a pole.
constexpr double kCurvedReach = 2;
/// Ratios beyond these would lose all their digits under a power near 1 or -1.
constexpr double kLeastRatio = 1e-6;
constexpr double kMostLogRatio = 20;

}  // namespace

Warp::Warp(std::span<const double> values, double power) : Warp(values, power, std::nullopt) {}

Warp::Warp(std::span<const double> values, double power, std::optional<double> floor)
    : power_(std::abs(power) < kSmallestPower ? kSmallestPower : power), floor_(floor) {
  require(!values.empty(), "Warp: there must be at least one value");
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  centre_ = sorted[sorted.size() / 2];
  const double range = sorted.back() - sorted.front();
  if (floor) {
    require(sorted.front() > *floor && power > 0, "Warp: the values must lie above the floor");
    unit_ = centre_ - *floor;
    lowest_ = -1 / power_;
    highest_ = at_log_ratio(log_ratio(sorted.back()) + std::log(kCurvedReach));
    return;
  }
  if (range <= kRoundOff * std::abs(centre_)) return;
  // Unless the output is positive, r = 0 lies half a range below the least value. If it were
  // closer, many runs at that value would dominate the likelihood.
  unit_ = sorted.front() > kLeastRatio * centre_ && centre_ > 0
              ? std::min(centre_, kWidestUnit * range)
              : centre_ - sorted.front() + range / 2;
  lowest_ = at_log_ratio(log_ratio(sorted.front()) - std::log(kCurvedReach));
  highest_ =
      at_log_ratio(std::min(log_ratio(sorted.back()) + std::log(kCurvedReach), kMostLogRatio));
}

double Warp::log_ratio(double y) const {
  if (floor_) return std::log((y - *floor_) / unit_);
  return unit_ == 0 ? 0 : std::log1p((y - centre_) / unit_);
}

double Warp::at_log_ratio(double log_ratio) const {
  return std::expm1(power_ * log_ratio) / power_;
}

double Warp::power_derivative(double y) const {
  const double z = forward(y);
  return (log_ratio(y) * (1 + power_ * z) - z) / power_;
}

double Warp::backward(double z) const {
  const double curved = std::clamp(z, lowest_, highest_);
  const double base = 1 + power_ * curved;
  if (floor_ && (z <= lowest_ || base <= 0)) return *floor_;
  const double ratio = std::exp(std::log(base) / power_);
  if (floor_) return *floor_ + unit_ * ratio * (1 + (z - curved) / base);
  return centre_ + unit_ * (ratio - 1 + (z - curved) * ratio / base);
}

double Warp::slope(double z, double y) const {
  const double curved = std::clamp(z, lowest_, highest_);
  const double base = 1 + power_ * curved;
  if (floor_ && (z <= lowest_ || base <= 0)) return 0;
  if (z == curved) return (unit_ + y - centre_) / base;
  return unit_ * std::pow(base, 1 / power_ - 1);
}

}  // namespace ballast::optimize
