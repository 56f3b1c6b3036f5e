#pragma once

#include "ballast/models/components/polynomial.h"

namespace ballast::models {

/// An air-to-water heat pump on R410A that heats to 55 °C: Coppitters (2021), (4.21) to (4.26).
double heat_pump_cop(double air_celsius);

/// A fixed-speed scroll compressor's isentropic efficiency: (4.23).
double scroll_efficiency(double pressure_ratio);

template <typename T>
struct HeatPump {
  /// Outside this range of air temperatures, the efficiency at the nearer end is used.
  static constexpr double kColdest = -25;
  static constexpr double kWarmest = 30;

  T heat_kw;
  Polynomial<T> cop;  ///< in the air's temperature
};

HeatPump<double> make_heat_pump(double heat_kw);

/// A water tank that works between 45 and 55 °C in a room at 20 °C: (4.27). Left empty, it
/// cools on to the room's temperature, and must be warmed again before it holds heat of any use.
template <typename T>
struct HeatStore {
  T capacity_kwh;
  T empty_loss_kw;
  T loss_per_kwh;  ///< further kW for each kWh that it holds
  T cold_kwh;      ///< its level at the room's temperature, which is negative
};

HeatStore<double> make_heat_store(double litres);

}  // namespace ballast::models
