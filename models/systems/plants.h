#pragma once

// What each system's hourly loop takes and adds up. T is a double for one point, and a vector of
// lanes inside the loop, so every member is a T or is made of them. Energies are in kWh.

#include "ballast/models/components/battery.h"
#include "ballast/models/components/generation/direct_coupling.h"
#include "ballast/models/components/generation/pv.h"
#include "ballast/models/components/heat_pump.h"
#include "ballast/models/components/stack.h"

namespace ballast::models {

template <typename T>
struct Solar {
  Sky<T> sky;
  PvArray<T> array;
  Converter<T> converter;
};

/// The sum of an hourly power, and its peak.
template <typename T>
struct Flow {
  T kwh;
  T peak_kw;
};

/// When it pays to charge a battery from the grid. Prices are in EUR/kWh.
template <typename T>
struct GridCharging {
  T is_allowed;   ///< 1 or 0
  T price_scale;  ///< an hour's price is this times the file's, plus `surcharge`
  T surcharge;
  T wear;            ///< the cost of taking a kWh from the battery
  T efficiency_in;   ///< from the grid into the store
  T efficiency_out;  ///< from the store to the load
};

/// A dwelling's PV array, battery and connection to the grid.
template <typename T>
struct Household {
  Solar<T> solar;
  Battery<T> battery;
  Converter<T> inverter;
  T load_scale;
  GridCharging<T> grid_charging;
};

template <typename T>
struct HouseholdTotals {
  Flow<T> pv;
  T load;
  T imported;
  T exported;
  T battery_peak_kw;
  T battery_cycles;
  T inverter_peak_kw;
  T import_bill;  ///< at the prices of the file, if there is one
  T export_bill;
};

template <typename T>
struct StackTotals {
  T hydrogen;
  T hours;
  T peak_kw;
};

template <typename T>
struct Dwelling {
  Household<T> house;
  Stack<T> electrolyser;
  Stack<T> fuel_cell;
  Tank<T> tank;
};

template <typename T>
struct DwellingTotals {
  HouseholdTotals<T> house;
  StackTotals<T> electrolyser;
  StackTotals<T> fuel_cell;
};

template <typename T>
struct SolarHydrogen {
  T is_direct;  ///< 1 or 0
  DirectCoupling<T> direct;
  Solar<T> solar;
  T converter_kw;
  Stack<T> electrolyser;
};

template <typename T>
struct SolarHydrogenTotals {
  T available;  ///< at the array's maximum power point
  T used;
  T hydrogen;
  T hours;
};

template <typename T>
struct Station {
  Solar<T> solar;
  T wind_kw;
  T wind_scale;  ///< of the speeds
  Converter<T> rectifier;
  Converter<T> inverter;
  Stack<T> electrolyser;  ///< with its compressor
  OutputCurve<T> output;
  Tank<T> tank;
  T demand_scale;
  T compression;         ///< kWh for each kWh of hydrogen
  T cooling_per_kelvin;  ///< the same, for each kelvin
  T dispensing_celsius;
};

template <typename T>
struct StationTotals {
  Flow<T> pv;
  T wind;  ///< for each kW
  T wind_peak_kw;
  StackTotals<T> electrolyser;
  T most_hydrogen_kw;
  Flow<T> cooling;
  Flow<T> imported;
  Flow<T> surplus;
  T delivered;
};

template <typename T>
struct HeatedDwelling {
  Household<T> house;
  HeatPump<T> pump;
  HeatStore<T> store;
  T heat_scale;
  T has_boiler;        ///< 1 or 0
  T battery_support;   ///< 1 or 0
  T stores_for_peaks;  ///< 1 or 0
};

template <typename T>
struct HeatedDwellingTotals {
  HouseholdTotals<T> house;
  T heat_exergy;
  T pump_heat;
  T pump_electricity;
  T heater_heat;
  Flow<T> boiler_heat;
  T heat_demand;
};

}  // namespace ballast::models
