#include "ballast/models/components/generation/direct_coupling.h"

#include <algorithm>
#include <cmath>

#include "ballast/models/components/constants.h"

namespace ballast::models {

DirectCoupling<double> DirectCouplingInputs::couple(const PvInputs& pv,
                                                    const StackInputs& electrolyser) const {
  // González-Longatt (2005), on the MSX-60.
  constexpr double kPanelKw = 0.06;
  constexpr double kThermalVoltsPerKelvin = 36 * 1.2 * kVoltsPerKelvin;  // cells, ideality
  constexpr double kOpenCircuitOhms = 1.15 / 2;
  // García-Valverde, Espinosa and Urbina (2012), with the thesis's exchange current, at 25 °C.
  constexpr double kExchangeCurrent = 1e-7;  // A/cm²
  constexpr double kConductivity = 0.02;     // S/cm
  constexpr double kElectrodeJoulesPerMol = 53990, kProtonJoulesPerMol = 18912;
  constexpr double kCellKw = 0.2;  // 50 cm² at 2 A/cm² and 2 V
  // With no array or no stack, nothing is within the range of currents; keep the logarithms finite.
  constexpr double kAlmostNone = 1e-9;

  const double panels = std::max(pv.actual_kw() / kPanelKw, kAlmostNone);
  const double cells = cells_in_series;
  const double area = std::max(electrolyser.kw / kCellKw / cells * membrane_area, kAlmostNone);
  const double kelvin = electrolyser.kelvin;
  const double warmth = (1 / kStandardKelvin - 1 / kelvin) / kGasConstant;
  const double exchange_amps = area * kExchangeCurrent * std::exp(kElectrodeJoulesPerMol * warmth);
  const double conductivity = kConductivity * std::exp(kProtonJoulesPerMol * warmth);
  const double reversible = 1.5184 - 1.5421e-3 * kelvin + 9.523e-5 * kelvin * std::log(kelvin) +
                            9.84e-8 * kelvin * kelvin;
  const double tafel = kVoltsPerKelvin * kelvin;  // two electrons, and a transfer coefficient of ½
  const double aged = electrolyser.volts_per_hour * electrolyser.age_hours;
  const double panel_ohms =
      kOpenCircuitOhms - kThermalVoltsPerKelvin * kStandardKelvin / short_circuit_amps;
  const bool both = pv.kw > 0 && electrolyser.kw > 0;
  return {.short_circuit_amps = panels * short_circuit_amps,
          .amps_per_kelvin = panels * short_circuit_amps * current_coefficient,
          .open_circuit_volts = open_circuit_volts,
          .volts_per_kelvin = -voltage_coefficient,
          .thermal_volts_per_kelvin = kThermalVoltsPerKelvin,
          .array_ohms = panel_ohms / panels,
          .heating = pv.heating,
          .volts_at_one_amp = cells * (reversible + aged - tafel * std::log(exchange_amps)),
          .tafel_volts = cells * tafel,
          .stack_ohms = cells * membrane_thickness / conductivity / area,
          .volts_per_hour = cells * electrolyser.volts_per_hour,
          .least_amps = exchange_amps,
          .most_amps = both ? area * kElectrolyserRatedCurrent : 0,
          .hydrogen_kw_per_amp = cells * kHydrogenVolts * electrolyser.faraday_efficiency / 1000};
}

DirectCouplingInputs read_direct_coupling(InputRow& in) {
  return {.cells_in_series = in.integer("cells_in_series", 10, {1, 60},
                                        "direct coupling: cells of 0.2 kW in each string"),
          .membrane_area =
              in.number("membrane_area", 50, "cm2", {25, 100}, "direct coupling: of a cell"),
          .membrane_thickness = in.number("membrane_thickness", 0.0051, "cm", {0.001, 0.03},
                                          "direct coupling: of a cell"),
          .short_circuit_amps = in.number("short_circuit_current", 3.8, "A", {2.5, 6},
                                          "direct coupling: of a 60 W panel"),
          .current_coefficient = in.number("current_coefficient", 0.00065, "1/K", {0, 0.002},
                                           "direct coupling: its relative rise with temperature"),
          .open_circuit_volts = in.number("open_circuit_voltage", 21.1, "V", {15, 30},
                                          "direct coupling: of a 60 W panel"),
          .voltage_coefficient = in.number("voltage_coefficient", 0.08, "V/K", {0, 0.12},
                                           "direct coupling: its fall with temperature")};
}

}  // namespace ballast::models
