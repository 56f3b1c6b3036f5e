// The linear models of a micro-grid's units: Shim (2023), section 2.3.

#pragma once

#include <array>
#include <string_view>

namespace ballast::models::planning {

enum Unit { kPv, kWind, kElectrolyser, kFuelCell, kBattery, kTank };
inline constexpr std::array kUnits = {kPv, kWind, kElectrolyser, kFuelCell, kBattery, kTank};

template <typename Value>
using ByUnit = std::array<Value, kUnits.size()>;

inline constexpr ByUnit<std::string_view> kUnitNames = {"pv",        "wind",    "electrolyser",
                                                        "fuel_cell", "battery", "tank"};
inline constexpr ByUnit<std::string_view> kSizeNames = {
    "pv_kw", "wind_kw", "electrolyser_kw", "fuel_cell_kw", "battery_kwh", "tank_kg"};
inline constexpr ByUnit<std::string_view> kSizeUnits = {"kW", "kW", "kW", "kW", "kWh", "kg"};

/// A battery or a tank. The efficiency applies to both inflow and outflow.
struct Store {
  double efficiency = 1;
  double min_level = 0;  ///< as shares of the size
  double max_level = 1;

  double usable() const { return max_level - min_level; }
  /// The level's change when `inflow` arrives, or leaves if it is negative.
  double gain(double inflow) const {
    return inflow > 0 ? inflow * efficiency : inflow / efficiency;
  }
};

/// How electricity and hydrogen are turned into each other, and stored.
struct Conversion {
  double electrolyser_kg_per_kwh = 1;
  double fuel_cell_kg_per_kwh = 1;
  Store battery;
  Store tank;
};

}  // namespace ballast::models::planning
