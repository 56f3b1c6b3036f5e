#pragma once

#include "ballast/models/components/generation/pv.h"
#include "ballast/models/components/stack.h"

namespace ballast::models {

/// MSX-60 panels in parallel, wired straight to strings of atmospheric PEM cells: Coppitters
/// (2021), section 2.4.2. Currents are the whole array's, and voltages a string's.
template <typename T>
struct DirectCoupling {
  // The array: V = open_circuit + thermal ln((light - I) / short_circuit) - array_ohms I.
  T short_circuit_amps;  ///< at one sun and 25 °C
  T amps_per_kelvin;
  T open_circuit_volts;
  T volts_per_kelvin;
  T thermal_volts_per_kelvin;
  T array_ohms;
  T heating;  ///< K for each sun

  // The stack: V = volts_at_one_amp + tafel_volts ln I + stack_ohms I.
  T volts_at_one_amp;
  T tafel_volts;
  T stack_ohms;
  T volts_per_hour;
  T least_amps;
  T most_amps;
  T hydrogen_kw_per_amp;
};

struct DirectCouplingInputs {
  int cells_in_series = 0;
  double membrane_area = 0;
  double membrane_thickness = 0;
  double short_circuit_amps = 0;
  double current_coefficient = 0;
  double open_circuit_volts = 0;
  double voltage_coefficient = 0;

  DirectCoupling<double> couple(const PvInputs& pv, const StackInputs& electrolyser) const;
};

DirectCouplingInputs read_direct_coupling(InputRow& in);

}  // namespace ballast::models
