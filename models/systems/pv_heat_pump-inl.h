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

HWY_INLINE Real space_heat_kw(const HeatedDwelling<Real>& plant, const Year& year,
                              std::size_t hour) {
  const Real warmer = plant.house.solar.sky.temperature_offset;
  return max(year.heating.signed_kw[hour] - year.heating.kw_per_kelvin[hour] * warmer, 0) *
         plant.heat_scale;
}

HWY_INLINE Real heat_demand_kw(const HeatedDwelling<Real>& plant, const Year& year,
                               std::size_t hour) {
  return space_heat_kw(plant, year, hour) + year.hot_water.kw[hour] * plant.heat_scale;
}

HWY_INLINE Real cop_at(const HeatPump<Real>& pump, Real air) {
  return value_at(pump.cop, clamp(air, HeatPump<Real>::kColdest, HeatPump<Real>::kWarmest));
}

/// The bus's surplus in an hour, or the negative of what the battery may serve, without the store.
HWY_INLINE Real spare_without_store(const HeatedDwelling<Real>& plant, const Year& year,
                                    std::size_t hour) {
  const Household<Real>& house = plant.house;
  Flow<Real> uncounted{};
  const Real bus_kw = solar_hour(house.solar, year, hour, uncounted).bus_kw;
  const Real load_kw = year.load.kw[hour] * house.load_scale;
  const Real pump_kw = min(heat_demand_kw(plant, year, hour), plant.pump.heat_kw) /
                       cop_at(plant.pump, air_celsius(house.solar.sky, year, hour));
  return max(bus_kw - input_for(house.inverter, load_kw + pump_kw), 0) -
         max(input_for(house.inverter, load_kw + plant.battery_support * pump_kw) - bus_kw, 0);
}

/// The heat that is made in an hour.
struct HeatHour {
  Real pump_kw;  ///< with what it puts into the store
  Real heater_kw;
};

/// Heat comes from the store, then the heat pump, then the electric heater. But if the next day
/// will need more than the pump can give, the pump builds up a reserve in the store for that.
HWY_INLINE HeatHour heat_hour(const HeatedDwelling<Real>& plant, Real wanted_kw,
                              Real beyond_pump_kw, Real& store_kwh) {
  constexpr double kPeakHours = 4;  // about a morning's or an evening's
  const Real pump_kw = plant.pump.heat_kw;
  const Real held_kwh = max(store_kwh, 0);
  Real from_store_kw = min(wanted_kw, held_kwh);
  Real fill_kw = 0;
  if (const Mask reserves = beyond_pump_kw > 0; any(reserves)) {
    const Real reserve_kwh =
        only(reserves, min(kPeakHours * beyond_pump_kw, plant.store.capacity_kwh));
    from_store_kw = min(from_store_kw, max(max(held_kwh - reserve_kwh, wanted_kw - pump_kw), 0));
    fill_kw = only(reserves, max(min(reserve_kwh - store_kwh, pump_kw - wanted_kw), 0));
  }
  store_kwh += fill_kw - from_store_kw;
  const Real short_kw = wanted_kw - from_store_kw;
  const Real direct_kw = min(short_kw, pump_kw);
  return {direct_kw + fill_kw, short_kw - direct_kw};
}

/// PV power goes to the household, then to heating, then into the store, then to the battery, then
/// to the grid.
template <bool kHasOptions>
HWY_NOINLINE HeatedDwellingTotals<Real> heated_dwelling_hours(const Year& year,
                                                              const HeatedDwelling<Real>& plant,
                                                              Trace* trace) {
  constexpr double kHeaterEfficiency = 0.99;
  constexpr double kSpaceHeatCelsius = 35, kHotWaterCelsius = 40;
  const Household<Real>& house = plant.house;
  const HeatStore<Real>& store = plant.store;
  HeatedDwellingTotals<Real> totals{};
  const auto history = BatteryState::new_history(year);
  BatteryState battery(house.battery, history.get(), kHasOptions);
  const ChargePlan plan(house, year, [&](std::size_t hour) HWY_ATTR {
    return spare_without_store(plant, year, hour);
  });
  const Real kept_share = max(1 - store.loss_per_kwh, 0);
  const Real lost_kwh = store.cold_kwh * (kept_share - 1);
  Real store_kwh = store.cold_kwh;
  std::size_t peak_hour = year.hours();
  Real beyond_pump_kw = 0;

  for (std::size_t hour = 0; hour < year.hours(); ++hour) {
    const SolarHour solar = solar_hour(house.solar, year, hour, totals.house.pv);
    const Real load_kw = year.load.kw[hour] * house.load_scale;
    totals.house.load += load_kw;

    const Real air = air_celsius(house.solar.sky, year, hour);
    const Real space_kw = space_heat_kw(plant, year, hour);
    const Real water_kw = year.hot_water.kw[hour] * plant.heat_scale;
    const Real demand_kw = space_kw + water_kw;
    totals.heat_demand += demand_kw;
    totals.heat_exergy +=
        space_kw * max(kSpaceHeatCelsius - air, 0) * (1 / (kZeroCelsius + kSpaceHeatCelsius)) +
        water_kw * max(kHotWaterCelsius - air, 0) * (1 / (kZeroCelsius + kHotWaterCelsius));

    if (peak_hour != year.heat_peaks[hour]) {
      peak_hour = year.heat_peaks[hour];
      beyond_pump_kw =
          plant.stores_for_peaks * (heat_demand_kw(plant, year, peak_hour) - plant.pump.heat_kw);
    }
    const Real first_kwh = store_kwh;
    store_kwh = store_kwh * kept_share - lost_kwh;
    const Real boiler_kw = plant.has_boiler * demand_kw;
    HeatHour heat = heat_hour(plant, demand_kw - boiler_kw, beyond_pump_kw, store_kwh);
    const Real heater_kw = heat.heater_kw * (1 / kHeaterEfficiency);
    const Real cop = cop_at(plant.pump, air);
    const Real per_heat = 1 / cop;
    const Real backed_kw = load_kw + plant.battery_support * (heat.pump_kw * per_heat);

    if (year.suns[hour] > 0) {
      const Real left_kw =
          output_of(house.inverter, solar.bus_kw) - (load_kw + heat.pump_kw * per_heat + heater_kw);
      const Real fill_kw = max(min(min(left_kw * cop, plant.pump.heat_kw - heat.pump_kw),
                                   store.capacity_kwh - store_kwh),
                               0);
      store_kwh += fill_kw;
      heat.pump_kw += fill_kw;
    }
    const Real pump_kw = heat.pump_kw * per_heat;
    const Real total_kw = load_kw + pump_kw + heater_kw;
    const Real needed_kw = input_for(house.inverter, total_kw);
    Real spare_kw = solar.bus_kw - needed_kw;
    const BatteryHour stored = battery_hour<kHasOptions>(
        battery, {max(spare_kw, 0), max(input_for(house.inverter, backed_kw) - solar.bus_kw, 0)},
        plan, hour, air, totals.house);
    spare_kw += stored.discharge.bus_kw - stored.own_kw;
    GridHour grid = grid_hour(house.inverter, total_kw, needed_kw, spare_kw, totals.house);
    if constexpr (kHasOptions)
      trade(house.inverter, stored.bought_kw, year, hour, grid, totals.house);

    totals.pump_heat += heat.pump_kw;
    totals.pump_electricity += pump_kw;
    totals.heater_heat += heat.heater_kw;
    add(totals.boiler_heat, boiler_kw);

    if (trace != nullptr) [[unlikely]] {
      // Heat that a cold store has lost counts in the hour in which it is made up.
      const Real held_kwh = max(store_kwh, 0);
      const Real loss_kw =
          (heat.pump_kw + heat.heater_kw + boiler_kw - demand_kw) - (held_kwh - max(first_kwh, 0));
      record_weather(*trace, house.solar.sky, year, hour);
      record_household(*trace, load_kw, solar, stored, battery.stored_kwh(), grid, 0);
      record(*trace, {{"heat_pump_kw", pump_kw},
                      {"heater_kw", heater_kw},
                      {"heat_demand_kw", demand_kw},
                      {"heat_pump_heat_kw", heat.pump_kw},
                      {"heater_heat_kw", heat.heater_kw},
                      {"boiler_heat_kw", boiler_kw},
                      {"store_loss_kw", max(loss_kw, 0)},
                      {"store_kwh", held_kwh}});
      record_prices(*trace, year, hour);
    }
  }
  totals.house.battery_cycles = battery.finish();
  return totals;
}

inline HeatedDwellingTotals<Real> run_heated_dwelling(const Year& year,
                                                      const HeatedDwelling<Real>& plant,
                                                      Trace* trace) {
  return has_options(year, plant.house) ? heated_dwelling_hours<true>(year, plant, trace)
                                        : heated_dwelling_hours<false>(year, plant, trace);
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
