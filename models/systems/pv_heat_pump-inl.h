// The hourly loop of pv-heat-pump.

#if defined(BALLAST_PV_HEAT_PUMP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_PV_HEAT_PUMP_INL_H
#undef BALLAST_PV_HEAT_PUMP_INL_H
#else
#define BALLAST_PV_HEAT_PUMP_INL_H
#endif

#include "ballast/models/components/constants.h"
#include "ballast/models/systems/household-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// Heat comes from the store, then the heat pump, then the electric heater. PV power goes to the
/// household, then to heating, then into the store, then to the battery, then to the grid.
inline HeatedDwellingTotals<Real> run_heated_dwelling(const Year& year,
                                                      const HeatedDwelling<Real>& plant,
                                                      Trace* trace) {
  constexpr double kHeaterEfficiency = 0.99;
  constexpr double kSpaceHeatCelsius = 35, kHotWaterCelsius = 40;
  const Household<Real>& house = plant.house;
  HeatedDwellingTotals<Real> totals{};
  const auto history = BatteryState::new_history(year);
  BatteryState battery(house.battery, history.get());
  Real store_kwh = 0;

  for (std::size_t hour = 0; hour < year.hours(); ++hour) {
    const SolarHour solar = solar_hour(house.solar, year, hour, totals.house.pv);
    const Real load_kw = year.load.kw[hour] * house.load_scale;
    totals.house.load += load_kw;

    const Real air = air_celsius(house.solar.sky, year, hour);
    const Real space_kw = year.space_heat.kw[hour] * plant.heat_scale;
    const Real water_kw = year.hot_water.kw[hour] * plant.heat_scale;
    totals.heat_exergy +=
        space_kw * max(kSpaceHeatCelsius - air, 0) * (1 / (kZeroCelsius + kSpaceHeatCelsius)) +
        water_kw * max(kHotWaterCelsius - air, 0) * (1 / (kZeroCelsius + kHotWaterCelsius));

    const Real store_loss_kw = plant.store.empty_loss_kw + plant.store.loss_per_kwh * store_kwh;
    const Real wanted_kw = space_kw + water_kw + store_loss_kw;
    const Real from_store_kw = min(wanted_kw, store_kwh);
    store_kwh -= from_store_kw;
    const Real boiler_kw = plant.has_boiler * wanted_kw;
    const Real short_kw = wanted_kw - from_store_kw - boiler_kw;
    Real pump_heat_kw = min(short_kw, plant.pump.heat_kw);
    const Real heater_heat_kw = short_kw - pump_heat_kw;
    const Real heater_kw = heater_heat_kw * (1 / kHeaterEfficiency);
    const Real cop =
        value_at(plant.pump.cop, clamp(air, HeatPump<Real>::kColdest, HeatPump<Real>::kWarmest));
    const Real per_heat = 1 / cop;
    const Real backed_kw = load_kw + plant.battery_support * (pump_heat_kw * per_heat);

    if (year.suns[hour] > 0) {
      const Real left_kw =
          output_of(house.inverter, solar.bus_kw) - (load_kw + pump_heat_kw * per_heat + heater_kw);
      const Real fill_kw = min(min(max(left_kw, 0) * cop, plant.pump.heat_kw - pump_heat_kw),
                               plant.store.capacity_kwh - store_kwh);
      store_kwh = min(store_kwh + fill_kw, plant.store.capacity_kwh);
      pump_heat_kw += fill_kw;
    }
    const Real pump_kw = pump_heat_kw * per_heat;
    const Real total_kw = load_kw + pump_kw + heater_kw;
    const Real needed_kw = input_for(house.inverter, total_kw);
    Real spare_kw = solar.bus_kw - needed_kw;
    const BatteryHour stored =
        battery_hour(battery, max(spare_kw, 0),
                     max(input_for(house.inverter, backed_kw) - solar.bus_kw, 0), totals.house);
    spare_kw += stored.discharge.bus_kw - stored.charge.bus_kw;
    const GridHour grid = grid_hour(house.inverter, total_kw, needed_kw, spare_kw, totals.house);

    totals.pump_heat += pump_heat_kw;
    totals.pump_electricity += pump_kw;
    totals.heater_heat += heater_heat_kw;
    add(totals.boiler_heat, boiler_kw);

    if (trace != nullptr) [[unlikely]] {
      record_weather(*trace, house.solar.sky, year, hour);
      record_household(*trace, load_kw, solar, stored, battery.stored_kwh(), grid, 0);
      record(*trace, {{"heat_pump_kw", pump_kw},
                      {"heater_kw", heater_kw},
                      {"heat_demand_kw", space_kw + water_kw},
                      {"heat_pump_heat_kw", pump_heat_kw},
                      {"heater_heat_kw", heater_heat_kw},
                      {"boiler_heat_kw", boiler_kw},
                      {"store_loss_kw", store_loss_kw},
                      {"store_kwh", store_kwh}});
    }
  }
  totals.house.battery_cycles = battery.finish();
  return totals;
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
