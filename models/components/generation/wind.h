#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace ballast::models {

/// A farm's output over its rating, at every kWindCurveStep m/s from 0: the curve of a 2 MW Vestas
/// V90, smoothed as in Coppitters (2021), (B.2) to (B.4). It ends at 0.
constexpr double kWindCurveStep = 0.25;
using WindCurve = std::array<double, 320>;
const WindCurve& farm_curve();

/// The speed at one height over that at another, over open land: (B.1).
double wind_shear(double from_height_m, double to_height_m);

/// How a site's capacity factor changes when all its wind speeds are scaled.
class WindYield {
 public:
  WindYield() = default;
  explicit WindYield(std::span<const double> speeds);

  /// The scale that gives this capacity factor, (B.6); NaN if none does.
  double scale_for(double capacity_factor) const;

 private:
  double scale_step_ = 0;
  std::array<double, 96> capacity_factors_{};
};

}  // namespace ballast::models
