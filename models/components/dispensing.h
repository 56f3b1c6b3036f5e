#pragma once

#include "ballast/models/components/economics.h"

namespace ballast::models {

/// kWh for each kg of hydrogen, isentropic with an efficiency: Coppitters (2021), (3.32).
double compression_kwh_per_kg(double inlet_kelvin, double inlet_bar, double outlet_bar,
                              double efficiency);

/// From the electrolyser's outlet to the vehicle: a compressor, a chiller and dispensers.
struct DispensingInputs {
  /// Above 350 bar a fast fill would overheat the vehicle's tank, so the gas is chilled to this.
  static constexpr double kChilledCelsius = -40;

  double inlet_bar = 0;
  double dispensing_bar = 0;
  double compressor_efficiency = 0;
  Price compressor;
  double chiller_cop = 0;
  Price chiller;
  double dispenser_kg_per_hour = 0;
  Price dispenser;

  /// kWh of electricity for each kWh of hydrogen.
  double compression(double inlet_kelvin) const;
  double cooling_per_kelvin() const;
};

DispensingInputs read_dispensing(InputRow& in);

}  // namespace ballast::models
