#pragma once

#include "ballast/models/components/converter.h"
#include "ballast/models/components/polynomial.h"

namespace ballast::models {

constexpr double kRatedCellCelsius = 25;

/// Copetti's voltage of a 100 Ah lead-acid cell, at `rate` times its capacity an hour:
/// Coppitters (2021), (3.7) and (3.8).
double lead_acid_charging_volts(double soc, double rate, double celsius = kRatedCellCelsius);
double lead_acid_discharging_volts(double soc, double rate, double celsius = kRatedCellCelsius);

/// A lead-acid bank behind its converter. The currents are limited, so the powers that it can take
/// and give follow its voltage.
template <typename T>
struct Battery {
  /// The voltage curves are fitted from here up.
  static constexpr double kLeastFittedSoc = 0.2;
  /// The depth of the cycles in which its life is given.
  static constexpr double kRatedDepth = 0.8;

  T capacity_kwh;
  T inverse_capacity;
  T floor_kwh;
  T efficiency;  ///< one way
  T inverse_efficiency;
  T hourly_leak;
  Polynomial<T> charge_limit_kw;  ///< in the state of charge
  T gassing_limit_kw;
  Polynomial<T> discharge_limit_kw;
  T wear_exponent;
  Converter<T> converter;

  /// The two limits above are at the rated temperature for a bank outdoors, and change by these for
  /// each kelvin of the air above it. These are 0 for a bank in a room.
  Polynomial<T> charge_limit_per_kelvin;
  Polynomial<T> discharge_limit_per_kelvin;
};

struct BatteryInputs {
  double kwh = 0;
  double efficiency = 0;
  double min_soc = 0;
  double self_discharge = 0;
  double degradation = 0;
  double cycles = 0;
  double wear_exponent = 0;
  Price price;
  bool is_outdoors = false;
  double room_celsius = kRatedCellCelsius;

  /// The most power that it can deliver.
  double peak_kw() const;
  /// At the mean capacity over its life, with a converter that suits a load of `peak_load_kw`.
  Battery<double> battery(const ConverterInputs& converters, double peak_load_kw) const;
  /// The life until its cycles are used up or a fifth of its capacity is gone.
  double life_years(double cycles_per_year) const;
};

BatteryInputs read_battery(InputRow& in);
/// Reads where the battery stands.
void read_battery_place(InputRow& in, BatteryInputs& battery);

}  // namespace ballast::models
