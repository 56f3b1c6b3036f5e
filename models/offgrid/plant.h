// The off-grid system of Lujano-Rojas et al. (2024), section 2, hour by hour.

#pragma once

#include <span>

#include "ballast/models/offgrid/lead_acid.h"
#include "ballast/models/system.h"

namespace ballast::models::offgrid {

/// Takes `idle_share` of its rating plus `gain` times what it gives: (29). It also charges the bank
/// from the generator.
struct Inverter {
  double rated_kw = 0;
  double idle_share = 0;
  double gain = 1;

  double input_for(double output_kw) const;
  double output_of(double input_kw) const;
};

/// It starts when the sun, the wind and the bank cannot meet the load.
struct Generator {
  double max_kw = 0;
  double min_kw = 0;
  /// (30): litres an hour for each kW of its rating, and for each kW that it gives.
  double idle_litres_per_kwh = 0;
  double litres_per_kwh = 0;
  /// Once started, it charges the bank up to this. At 0 it only follows the load.
  double stop_soc = 0;
};

struct Plant {
  double pv_kw = 0;
  double wind_kw = 0;
  double controller_efficiency = 1;
  /// Of the whole bank, in series and parallel.
  double cells = 0;
  CellSheet cell;
  ChargeControl control;
  Inverter inverter;
  Generator generator;
};

/// Hourly series of the same whole years, which repeat.
struct Conditions {
  std::span<const double> pv_per_kw;
  std::span<const double> wind_per_kw;
  std::span<const double> load_kw;
  std::span<const Warmth> warmth;
};

/// Yearly means, over the whole years that were simulated.
struct Operation {
  double load_kwh = 0;
  double unserved_kwh = 0;
  double surplus_kwh = 0;
  double fuel_litres = 0;
  double generator_hours = 0;
  double cycles = 0;  ///< full equivalent ones
  double mean_soc = 0;

  /// 0 if no bank wore out. The two rates of wear are then those of the only bank.
  double battery_life_years = 0;
  double corrosion_per_year = 0;
  double weighted_cycles_per_year = 0;

  double unreliability() const { return load_kwh > 0 ? unserved_kwh / load_kwh : 0; }
};

/// Runs until a bank has worn out, or for `most_years`. A new bank then finishes the series, so
/// that no season counts more than another.
Operation operate(const Plant& plant, const Conditions& conditions, double most_years,
                  Trace* trace = nullptr);

}  // namespace ballast::models::offgrid
