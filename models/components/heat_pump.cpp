#include "ballast/models/components/heat_pump.h"

#include <array>
#include <cmath>

#include "ballast/models/components/constants.h"

namespace ballast::models {
namespace {

constexpr double kPinchKelvin = 5;

/// Saturated R410A vapour, and the work of compressing it to the condenser's pressure without
/// loss. From CoolProp 8.1.
struct Vapour {
  double celsius;
  double bar;
  double enthalpy;  ///< kJ/kg
  double work;      ///< kJ/kg
};

constexpr std::array<Vapour, 8> kR410a{{{-35, 2.1814, 407.48, 85.576},
                                        {-25, 3.2941, 412.02, 71.805},
                                        {-15, 4.8004, 416.15, 59.488},
                                        {-5, 6.7831, 419.79, 48.422},
                                        {5, 9.3318, 422.81, 38.447},
                                        {15, 12.543, 425.07, 29.450},
                                        {25, 16.521, 426.31, 21.348},
                                        {35, 21.383, 426.20, 14.101}}};
// Saturated liquid at 60 °C.
constexpr double kCondenserBar = 38.348;
constexpr double kLiquidEnthalpy = 308.48;

/// By Lagrange's polynomial through the table.
Vapour vapour_at(double celsius) {
  Vapour vapour{celsius, 0, 0, 0};
  for (const Vapour& row : kR410a) {
    double weight = 1;
    for (const Vapour& other : kR410a) {
      if (&other != &row) weight *= (celsius - other.celsius) / (row.celsius - other.celsius);
    }
    vapour.bar += weight * row.bar;
    vapour.enthalpy += weight * row.enthalpy;
    vapour.work += weight * row.work;
  }
  return vapour;
}

}  // namespace

double scroll_efficiency(double pressure_ratio) {
  // The thesis does not print the coefficients. These give the peak and the slope of its figure
  // B.8: 71% at a ratio of 2.3, and 41% at 6.
  constexpr double kA = 0.8633, kB = 0.1584, kC = 1.3, kD = 3.2;
  const double excess = pressure_ratio - kC;
  return kA * std::exp(-kB * excess) / (1 + std::exp(-kD * excess));
}

double heat_pump_cop(double air_celsius) {
  const Vapour inlet = vapour_at(air_celsius - kPinchKelvin);
  const double work = inlet.work / scroll_efficiency(kCondenserBar / inlet.bar);
  return (inlet.enthalpy + work - kLiquidEnthalpy) / work;
}

HeatPump<double> make_heat_pump(double heat_kw) {
  static const Polynomial<double> cop =
      interpolate(HeatPump<double>::kColdest, HeatPump<double>::kWarmest,
                  [](double air) { return std::pair(air, heat_pump_cop(air)); });
  return {heat_kw, cop};
}

HeatStore<double> make_heat_store(double litres) {
  constexpr double kWaterJoulesPerLitreKelvin = 4186;
  constexpr double kSwingKelvin = 10, kEmptyAboveRoomKelvin = 25;
  constexpr double kLossKwPerM2Kelvin = 1e-3;
  constexpr double kAreaOverVolume23 = 6.2;  // of a cylinder three times as high as wide
  const double capacity = litres * kWaterJoulesPerLitreKelvin * kSwingKelvin / kJoulesPerKwh;
  const double kw_per_kelvin =
      kLossKwPerM2Kelvin * kAreaOverVolume23 * std::pow(litres / 1000, 2.0 / 3);
  return {.capacity_kwh = capacity,
          .empty_loss_kw = kw_per_kelvin * kEmptyAboveRoomKelvin,
          .loss_per_kwh = capacity > 1e-300 ? kw_per_kelvin * kSwingKelvin / capacity : 0,
          .cold_kwh = -capacity * kEmptyAboveRoomKelvin / kSwingKelvin};
}

}  // namespace ballast::models
