#pragma once

#include <compare>

namespace ballast::models {

/// A PV module as its data sheet describes it.
struct LinearPv {
  double power_per_kelvin = 0;  ///< the relative change in power; negative
  double noct_celsius = 45;     ///< the cell's temperature at 0.8 suns, in air of 20 °C

  /// The output over the rating. A sun is 1000 W/m².
  double output(double suns, double air_celsius) const {
    const double cell_celsius = air_celsius + (noct_celsius - 20) / 0.8 * suns;
    const double derating = 1 + power_per_kelvin * (cell_celsius - 25);
    return derating > 0 ? suns * derating : 0;
  }

  auto operator<=>(const LinearPv&) const = default;
};

}  // namespace ballast::models
