#pragma once

#include <cstddef>

#include "ballast/models/components/economics.h"

namespace ballast::models {

/// How a point's inputs modify the weather series.
template <typename T>
struct Sky {
  T irradiance_scale;
  T log_irradiance_scale;
  T temperature_offset;
};

/// The maximum power of a SunPower SPR-X19-240-BLK over its rating, by the single-diode equation
/// with De Soto's parameters: Coppitters (2021), (3.5). A sun is 1000 W/m².
double single_diode_power(double suns, double cell_celsius);

/// An array at its maximum power point. With g in suns, l = ln g and t the cell's temperature above
/// 25 °C, it gives g times the sum of `fit` times 1, l, l², l³, g, t, t l, t g and t² kW.
template <typename T>
struct PvArray {
  static constexpr std::size_t kTerms = 9;
  /// The fit holds from here up; in dimmer light the efficiency is taken as constant.
  static constexpr double kLeastLogSuns = -6.9;

  T fit[kTerms];
  T heating;  ///< K for each sun
};

struct PvInputs {
  double kw = 0;
  double tolerance = 0;
  double heating = 0;
  Price price;

  double actual_kw() const { return kw * (1 + tolerance); }
  PvArray<double> array() const;
};

PvInputs read_pv(InputRow& in, double default_kw, double default_capex);

}  // namespace ballast::models
