// What the two dwellings share in an hour: the battery and the grid.

#if defined(BALLAST_HOUSEHOLD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_HOUSEHOLD_INL_H
#undef BALLAST_HOUSEHOLD_INL_H
#else
#define BALLAST_HOUSEHOLD_INL_H
#endif

#include "ballast/models/systems/grid_charging-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

struct BatteryHour {
  Transfer charge;
  Transfer discharge;
  /// The charge on the bus, by where it comes from.
  Real own_kw = 0;
  Real bought_kw = 0;
};

HWY_INLINE BatteryHour battery_hour(BatteryState& battery, Real offered_kw, Real wanted_kw,
                                    HouseholdTotals<Real>& totals) {
  BatteryHour hour{{0, 0}, {0, 0}};
  battery.start_hour();
  if (any(offered_kw > 0)) hour.charge = battery.charge(offered_kw);
  if (any(wanted_kw > 0 && battery.has_charge())) hour.discharge = battery.discharge(wanted_kw);
  totals.battery_peak_kw =
      max(totals.battery_peak_kw, hour.charge.device_kw + hour.discharge.device_kw);
  return hour;
}

/// Hourly prices and a battery outdoors are options. Each hourly loop is compiled with and without
/// them, so that they cost no time where they are not used.
HWY_INLINE bool has_options(const Year& year, const Household<Real>& house) {
  return !year.import_prices.empty() || !year.export_prices.empty() ||
         any(value_at(house.battery.discharge_limit_per_kelvin, 1) > 0);
}

template <bool kHasOptions>
HWY_INLINE BatteryHour battery_hour(BatteryState& battery, BatteryOrder order,
                                    const ChargePlan& plan, std::size_t hour, Real air,
                                    HouseholdTotals<Real>& totals) {
  const Real own_kw = order.offered_kw;
  if constexpr (kHasOptions) {
    battery.set_air(air);
    if (plan.is_used()) order = plan.adjusted(order, hour, battery.stored_kwh());
  }
  BatteryHour stored = battery_hour(battery, order.offered_kw, order.wanted_kw, totals);
  stored.own_kw = kHasOptions ? min(stored.charge.bus_kw, own_kw) : stored.charge.bus_kw;
  stored.bought_kw = stored.charge.bus_kw - stored.own_kw;
  return stored;
}

struct GridHour {
  Real import_kw;
  Real export_kw;
  Real inverter_loss_kw;
};

/// The DC bus has `spare_kw` more than the `needed_kw` that would just cover `load_kw`.
HWY_INLINE GridHour grid_hour(const Converter<Real>& inverter, Real load_kw, Real needed_kw,
                              Real spare_kw, HouseholdTotals<Real>& totals) {
  const Real ac_kw = output_of(inverter, needed_kw + spare_kw);
  const Real import_kw = only(spare_kw < 0, max(load_kw - ac_kw, 0));
  const Real export_kw = only(spare_kw > 0, max(ac_kw - load_kw, 0));
  totals.imported += import_kw;
  totals.exported += export_kw;
  totals.inverter_peak_kw = max(totals.inverter_peak_kw, ac_kw);
  return {import_kw, export_kw, needed_kw + spare_kw - (load_kw - import_kw + export_kw)};
}

/// Adds to an hour's `grid` what the inverter draws to put `bought_kw` on the bus, and prices it.
HWY_INLINE void trade(const Converter<Real>& inverter, Real bought_kw, const Year& year,
                      std::size_t hour, GridHour& grid, HouseholdTotals<Real>& totals) {
  const Real drawn_kw = input_for(inverter, bought_kw);
  grid.import_kw += drawn_kw;
  grid.inverter_loss_kw += drawn_kw - bought_kw;
  totals.imported += drawn_kw;
  totals.inverter_peak_kw = max(totals.inverter_peak_kw, bought_kw);
  if (!year.import_prices.empty()) totals.import_bill += grid.import_kw * year.import_prices[hour];
  if (!year.export_prices.empty()) totals.export_bill += grid.export_kw * year.export_prices[hour];
}

HWY_INLINE void record_prices(Trace& trace, const Year& year, std::size_t hour) {
  if (!year.import_prices.empty())
    record(trace, {{"import_price_per_mwh", 1000 * year.import_prices[hour]}});
  if (!year.export_prices.empty())
    record(trace, {{"export_price_per_mwh", 1000 * year.export_prices[hour]}});
}

/// `other_loss_kw` is that of the converters which only one of the dwellings has.
HWY_INLINE void record_household(Trace& trace, Real load_kw, const SolarHour& solar,
                                 const BatteryHour& battery, Real stored_kwh, const GridHour& grid,
                                 Real other_loss_kw) {
  const Real loss_kw = (solar.pv_kw - solar.bus_kw) +
                       (battery.charge.bus_kw - battery.charge.device_kw) +
                       (battery.discharge.device_kw - battery.discharge.bus_kw) +
                       grid.inverter_loss_kw + other_loss_kw;
  record(trace, {{"load_kw", load_kw},
                 {"pv_kw", solar.pv_kw},
                 {"import_kw", grid.import_kw},
                 {"export_kw", grid.export_kw},
                 {"converter_loss_kw", loss_kw},
                 {"battery_charge_kw", battery.charge.device_kw},
                 {"battery_discharge_kw", battery.discharge.device_kw},
                 {"battery_kwh", stored_kwh}});
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
