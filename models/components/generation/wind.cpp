#include "ballast/models/components/generation/wind.h"

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models {
namespace {

/// Linear between the points of a curve that has one every `step`; its last value beyond them.
double curve_at(std::span<const double> curve, double step, double speed) {
  const double position = std::clamp(speed / step, 0.0, static_cast<double>(curve.size() - 1));
  const std::size_t below = std::min(static_cast<std::size_t>(position), curve.size() - 2);
  return std::lerp(curve[below], curve[below + 1], position - static_cast<double>(below));
}

double turbine_output(double speed) {
  constexpr double kCutOut = 25;
  constexpr std::array<double, 14> kKwAtWholeSpeeds{0,   0,   0,    0,    93,   211,  391,
                                                    601, 884, 1247, 1594, 1861, 1993, 2000};
  return speed > kCutOut ? 0 : curve_at(kKwAtWholeSpeeds, 1, speed) / kKwAtWholeSpeeds.back();
}

}  // namespace

const WindCurve& farm_curve() {
  static const WindCurve curve = [] {
    constexpr int kReach = 32;  // eighths of a standard deviation
    WindCurve smoothed{};
    double total = 0;
    for (int n = -kReach; n <= kReach; ++n) {
      const double deviations = n / 8.0;
      const double weight = std::exp(-deviations * deviations / 2);
      total += weight;
      for (std::size_t i = 1; i + 2 < smoothed.size(); ++i) {
        const double speed = static_cast<double>(i) * kWindCurveStep;
        smoothed[i] += weight * turbine_output(speed + deviations * (0.6 + 0.2 * speed));
      }
    }
    for (double& value : smoothed) value /= total;
    return smoothed;
  }();
  return curve;
}

double wind_shear(double from_height_m, double to_height_m) {
  constexpr double kRoughnessM = 0.1;
  return std::log(to_height_m / kRoughnessM) / std::log(from_height_m / kRoughnessM);
}

WindYield::WindYield(std::span<const double> speeds) {
  constexpr double kBestMeanSpeed = 14;  // m/s; past it, storms lower the yield
  constexpr std::size_t kBins = 128;
  const double mean = mean_of(speeds);
  if (mean <= 0) return;
  scale_step_ = kBestMeanSpeed / mean / static_cast<double>(capacity_factors_.size());
  std::array<double, kBins> hours{}, sums{};
  for (const double speed : speeds) {
    const std::size_t bin = std::min(kBins - 1, static_cast<std::size_t>(speed / mean * 30));
    hours[bin] += 1;
    sums[bin] += speed;
  }
  for (std::size_t i = 0; i < capacity_factors_.size(); ++i) {
    const double scale = static_cast<double>(i) * scale_step_;
    for (std::size_t bin = 0; bin < kBins; ++bin) {
      if (hours[bin] == 0) continue;
      capacity_factors_[i] +=
          hours[bin] / static_cast<double>(speeds.size()) *
          curve_at(farm_curve(), kWindCurveStep, scale * sums[bin] / hours[bin]);
    }
  }
}

double WindYield::scale_for(double capacity_factor) const {
  for (std::size_t i = 1; i < capacity_factors_.size(); ++i) {
    const double below = capacity_factors_[i - 1], above = capacity_factors_[i];
    if (above >= capacity_factor)
      return scale_step_ *
             (static_cast<double>(i - 1) + (capacity_factor - below) / (above - below));
  }
  return NAN;
}

}  // namespace ballast::models
