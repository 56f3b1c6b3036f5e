#pragma once

#include "ballast/models/components/generation/power_curve.h"
#include "ballast/models/rows.h"
#include "ballast/models/year.h"

namespace ballast::models {

/// A turbine whose power follows the cube of the wind's speed up to its rating: Shim (2023), (2.2).
struct CubicTurbine {
  double cut_in_speed = 0;
  double rated_speed = 0;
  double cut_out_speed = 0;
  double hub_height_m = 0;
  double wind_scale = 1;

  /// The output over the rating, at a speed in m/s at the hub.
  double output(double speed) const;
  /// The same in each hour. It is 0 if the year has no wind speeds. A `curve` replaces the cube.
  std::vector<double> outputs(const Year& year, const PowerCurve* curve = nullptr) const;

  auto operator<=>(const CubicTurbine&) const = default;
};

CubicTurbine read_cubic_turbine(InputRow& in, const CubicTurbine& defaults);

}  // namespace ballast::models
