// The hourly loop of refuelling-station.

#if defined(BALLAST_REFUELLING_STATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_REFUELLING_STATION_INL_H
#undef BALLAST_REFUELLING_STATION_INL_H
#else
#define BALLAST_REFUELLING_STATION_INL_H
#endif

#include "ballast/models/components/storage-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

/// Makes as much as it can of `wanted_kwh`, whatever power that takes.
HWY_INLINE StackHour electrolyse_on_demand(const Station<Real>& plant, Real wanted_kwh,
                                           Real running_hours) {
  const Real hydrogen_kw = min(wanted_kwh, plant.output.most_kwh);
  const Real root = sqrt(max(hydrogen_kw * plant.output.inverse_most, kLeastStackLoad));
  const Real volts =
      value_at(plant.output.volts, root) + plant.electrolyser.volts_per_hour * running_hours;
  const Real stack_kw = hydrogen_kw * volts / plant.electrolyser.hydrogen_volts;
  return {input_for(plant.electrolyser.converter, stack_kw), stack_kw, hydrogen_kw};
}

/// Buses are filled from the tank, and while it can serve them, sun and wind fill it. What it lacks
/// is made on the spot, with the grid's help.
inline StationTotals<Real> run_station(const Year& year, const Station<Real>& plant, Trace* trace) {
  StationTotals<Real> totals{};
  const WindCurve& curve = farm_curve();
  Real tank_kwh = plant.tank.floor_kwh;

  for (std::size_t hour = 0; hour < year.hours(); ++hour) {
    const SolarHour solar = solar_hour(plant.solar, year, hour, totals.pv);
    const Real windiness = wind_capacity_factor(curve, year.wind_speed[hour] * plant.wind_scale);
    const Real wind_kw = windiness * plant.wind_kw;
    const Real wind_bus_kw = output_of(plant.rectifier, wind_kw);
    totals.wind += windiness;
    totals.wind_peak_kw = max(totals.wind_peak_kw, wind_kw);

    const Real demand_kw = year.load.kw[hour] * plant.demand_scale;
    const Real cooling_kw =
        demand_kw * plant.cooling_per_kelvin *
        max(air_celsius(plant.solar.sky, year, hour) - plant.dispensing_celsius, 0);
    const Real from_tank_kw = min(demand_kw, tank_kwh - plant.tank.floor_kwh);
    const Real short_kw = demand_kw - from_tank_kw;
    tank_kwh = max(tank_kwh - from_tank_kw, plant.tank.floor_kwh);
    Real spare_kw = solar.bus_kw + wind_bus_kw - cooling_kw;

    StackHour made{0, 0, 0};
    const Real offered_kw = only(short_kw == 0, spare_kw);
    const Real room_kwh = plant.tank.capacity_kwh - tank_kwh;
    if (any(offered_kw > plant.electrolyser.least_kw && room_kwh > 0)) {
      made = electrolyse(plant.electrolyser, offered_kw, room_kwh, totals.electrolyser.hours);
      tank_kwh = min(tank_kwh + made.hydrogen_kw, plant.tank.capacity_kwh);
    }
    Real delivered_kw = 0;
    if (any(short_kw > 0)) {
      const StackHour forced = electrolyse_on_demand(plant, short_kw, totals.electrolyser.hours);
      made = {made.bus_kw + forced.bus_kw, made.stack_kw + forced.stack_kw,
              made.hydrogen_kw + forced.hydrogen_kw};
      delivered_kw = short_kw - forced.hydrogen_kw;
    }
    spare_kw -= made.bus_kw;
    const Real import_kw = input_for(plant.inverter, -spare_kw);
    const Real surplus_kw = output_of(plant.inverter, spare_kw);

    add(totals.electrolyser, made);
    totals.most_hydrogen_kw = max(totals.most_hydrogen_kw, made.hydrogen_kw);
    add(totals.cooling, cooling_kw);
    add(totals.imported, import_kw);
    add(totals.surplus, surplus_kw);
    totals.delivered += delivered_kw;

    if (trace != nullptr) [[unlikely]] {
      const Real compressor_kw = made.hydrogen_kw * plant.compression;
      const Real loss_kw = (solar.pv_kw - solar.bus_kw) + (wind_kw - wind_bus_kw) +
                           (made.bus_kw - made.stack_kw) + (spare_kw + import_kw - surplus_kw);
      record_weather(*trace, plant.solar.sky, year, hour);
      record(*trace, {{"pv_kw", solar.pv_kw},
                      {"wind_kw", wind_kw},
                      {"import_kw", import_kw},
                      {"surplus_kw", surplus_kw},
                      {"converter_loss_kw", loss_kw},
                      {"electrolyser_kw", made.stack_kw - compressor_kw},
                      {"compressor_kw", compressor_kw},
                      {"cooling_kw", cooling_kw},
                      {"hydrogen_made_kw", made.hydrogen_kw},
                      {"hydrogen_delivered_kw", delivered_kw},
                      {"hydrogen_used_kw", demand_kw},
                      {"tank_kwh", tank_kwh}});
    }
  }
  return totals;
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
