// The hourly loop of pv-battery-hydrogen.

#if defined(BALLAST_PV_BATTERY_HYDROGEN_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_PV_BATTERY_HYDROGEN_INL_H
#undef BALLAST_PV_BATTERY_HYDROGEN_INL_H
#else
#define BALLAST_PV_BATTERY_HYDROGEN_INL_H
#endif

#include "ballast/models/systems/household-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// A surplus goes to the battery, then the electrolyser, then the grid. A shortfall comes from the
/// battery, then the fuel cell, then the grid.
template <bool kHasOptions>
HWY_NOINLINE DwellingTotals<Real> dwelling_hours(const Year& year, const Dwelling<Real>& plant,
                                                 Trace* trace) {
  const Household<Real>& house = plant.house;
  DwellingTotals<Real> totals{};
  const auto history = BatteryState::new_history(year);
  BatteryState battery(house.battery, history.get(), kHasOptions);
  const bool has_battery = any(house.battery.capacity_kwh > 0);
  Real tank_kwh = plant.tank.floor_kwh;
  const ChargePlan plan(house, year, [&](std::size_t hour) HWY_ATTR {
    Flow<Real> uncounted{};
    return solar_hour(house.solar, year, hour, uncounted).bus_kw -
           input_for(house.inverter, year.load.kw[hour] * house.load_scale);
  });

  for (std::size_t hour = 0; hour < year.hours(); ++hour) {
    const SolarHour solar = solar_hour(house.solar, year, hour, totals.house.pv);
    const Real load_kw = year.load.kw[hour] * house.load_scale;
    totals.house.load += load_kw;
    const Real needed_kw = input_for(house.inverter, load_kw);
    Real spare_kw = solar.bus_kw - needed_kw;

    BatteryHour stored{{0, 0}, {0, 0}};
    if (has_battery) {
      stored = battery_hour<kHasOptions>(battery, {max(spare_kw, 0), max(-spare_kw, 0)}, plan, hour,
                                         air_celsius(house.solar.sky, year, hour), totals.house);
      spare_kw += stored.discharge.bus_kw - stored.own_kw;
    }

    StackHour made{0, 0, 0}, burnt{0, 0, 0};
    const Real room_kwh = plant.tank.capacity_kwh - tank_kwh;
    const Real fuel_kwh = tank_kwh - plant.tank.floor_kwh;
    if (any(spare_kw > plant.electrolyser.least_kw && room_kwh > 0)) {
      made = electrolyse(plant.electrolyser, spare_kw, room_kwh, totals.electrolyser.hours);
      add(totals.electrolyser, made);
      tank_kwh = min(tank_kwh + made.hydrogen_kw, plant.tank.capacity_kwh);
    }
    if (any(spare_kw < 0 && fuel_kwh > plant.fuel_cell.least_kw)) {
      burnt = generate(plant.fuel_cell, -spare_kw, fuel_kwh, totals.fuel_cell.hours);
      add(totals.fuel_cell, burnt);
      tank_kwh = max(tank_kwh - burnt.hydrogen_kw, plant.tank.floor_kwh);
    }
    spare_kw += burnt.bus_kw - made.bus_kw;

    GridHour grid = grid_hour(house.inverter, load_kw, needed_kw, spare_kw, totals.house);
    if constexpr (kHasOptions)
      trade(house.inverter, stored.bought_kw, year, hour, grid, totals.house);

    if (trace != nullptr) [[unlikely]] {
      record_weather(*trace, house.solar.sky, year, hour);
      record_household(*trace, load_kw, solar, stored, battery.stored_kwh(), grid,
                       (made.bus_kw - made.stack_kw) + (burnt.stack_kw - burnt.bus_kw));
      record(*trace, {{"electrolyser_kw", made.stack_kw},
                      {"fuel_cell_kw", burnt.stack_kw},
                      {"hydrogen_made_kw", made.hydrogen_kw},
                      {"hydrogen_used_kw", burnt.hydrogen_kw},
                      {"tank_kwh", tank_kwh}});
      record_prices(*trace, year, hour);
    }
  }
  if (has_battery) totals.house.battery_cycles = battery.finish();
  return totals;
}

inline DwellingTotals<Real> run_dwelling(const Year& year, const Dwelling<Real>& plant,
                                         Trace* trace) {
  return has_options(year, plant.house) ? dwelling_hours<true>(year, plant, trace)
                                        : dwelling_hours<false>(year, plant, trace);
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
