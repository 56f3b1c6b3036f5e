// What the two dwellings share in an hour: the battery and the grid.

#if defined(BALLAST_HOUSEHOLD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_HOUSEHOLD_INL_H
#undef BALLAST_HOUSEHOLD_INL_H
#else
#define BALLAST_HOUSEHOLD_INL_H
#endif

#include "ballast/models/components/storage-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

struct BatteryHour {
  Transfer charge;
  Transfer discharge;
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
