#include "ballast/models/components/generation/pv.h"

#include <array>
#include <cmath>

#include "ballast/models/components/constants.h"

namespace ballast::models {
namespace {

using PvTerms = std::array<double, PvArray<double>::kTerms>;

/// De Soto, Klein and Beckman (2006), with the module's row in the California Energy Commission's
/// list.
double module_watts(double suns, double kelvin) {
  constexpr double kLightAmps = 6.308359, kAmpsPerKelvin = 0.003213;
  constexpr double kSaturationAmps = 1.276060e-12, kThermalVolts = 1.663966;
  constexpr double kSeriesOhms = 0.474143, kShuntOhms = 357.350616;
  constexpr double kBandGapVolts = 1.121, kBandGapPerKelvin = -0.0002677;

  const double warming = kelvin - kStandardKelvin;
  const double ratio = kelvin / kStandardKelvin;
  const double light = suns * (kLightAmps + kAmpsPerKelvin * warming);
  const double band_gap = kBandGapVolts * (1 + kBandGapPerKelvin * warming);
  const double saturation =
      kSaturationAmps * ratio * ratio * ratio *
      std::exp((kBandGapVolts / kStandardKelvin - band_gap / kelvin) / kVoltsPerKelvin);
  const double thermal = kThermalVolts * ratio;
  const double shunt = suns / kShuntOhms;

  // Current and voltage are explicit in the diode's voltage, so bisect the power's slope in that.
  double low = 0, high = thermal * std::log1p(light / saturation), watts = 0;
  for (int i = 0; i < 16; ++i) {
    const double diode_volts = (low + high) / 2;
    const double diode_amps = saturation * std::exp(diode_volts / thermal);
    const double amps = light - (diode_amps - saturation) - diode_volts * shunt;
    const double volts = diode_volts - amps * kSeriesOhms;
    const double conductance = diode_amps / thermal + shunt;
    (amps * (1 + conductance * kSeriesOhms) > volts * conductance ? low : high) = diode_volts;
    watts = amps * volts;
  }
  return watts;
}

/// Least squares over every light and temperature that an array meets, by the normal equations.
PvTerms fit_efficiency() {
  constexpr std::size_t kTerms = PvArray<double>::kTerms;
  std::array<PvTerms, kTerms> gram{};
  PvTerms fit{};
  for (const double g : {0.001, 0.004, 0.015, 0.05, 0.12, 0.25, 0.45, 0.7, 1.0, 1.3, 1.8}) {
    for (const double t : {-60.0, -30.0, -5.0, 25.0, 60.0}) {
      const double l = std::log(g);
      const PvTerms row{1, l, l * l, l * l * l, g, t, t * l, t * g, t * t};
      const double efficiency = single_diode_power(g, 25 + t) / g;
      for (std::size_t i = 0; i < kTerms; ++i) {
        fit[i] += row[i] * efficiency;
        for (std::size_t j = 0; j < kTerms; ++j) gram[i][j] += row[i] * row[j];
      }
    }
  }
  for (std::size_t pivot = 0; pivot < kTerms; ++pivot) {
    for (std::size_t i = 0; i < kTerms; ++i) {
      if (i == pivot) continue;
      const double factor = gram[i][pivot] / gram[pivot][pivot];
      for (std::size_t j = 0; j < kTerms; ++j) gram[i][j] -= factor * gram[pivot][j];
      fit[i] -= factor * fit[pivot];
    }
  }
  for (std::size_t i = 0; i < kTerms; ++i) fit[i] /= gram[i][i];
  return fit;
}

}  // namespace

double single_diode_power(double suns, double cell_celsius) {
  static const double rated = module_watts(1, kStandardKelvin);
  return suns > 0 ? module_watts(suns, cell_celsius + kZeroCelsius) / rated : 0;
}

PvArray<double> PvInputs::array() const {
  static const PvTerms per_kw = fit_efficiency();
  PvArray<double> result{.heating = heating};
  for (std::size_t i = 0; i < per_kw.size(); ++i) result.fit[i] = actual_kw() * per_kw[i];
  return result;
}

PvInputs read_pv(InputRow& in, double default_kw, double default_capex) {
  return {
      .kw = in.number("pv_kw", default_kw, "kW", kSize, "peak power of the PV array"),
      .tolerance = in.number("pv_tolerance", 0, "", {-0.5, 0.2},
                             "share by which the modules exceed their rating"),
      .heating = in.number("pv_heating", 0, "K", {0, 60},
                           "how much warmer than the air the cells are at 1000 W/m2; about 30 on "
                           "an open rack"),
      .price = {.capex = in.number("pv_capex", default_capex, "EUR/kW", kNonNegative, "investment"),
                .opex = in.number("pv_opex", 17.5, "EUR/kW/year", kNonNegative, "upkeep"),
                .ghg = read_ghg(in, "pv", "kg/kW", 1035)}};
}

}  // namespace ballast::models
