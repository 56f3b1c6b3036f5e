#include "ballast/models/systems/household.h"

#include <algorithm>

namespace ballast::models {

HouseholdInputs read_household(InputRow& in, double pv_capex, double dcdc_capex,
                               double dcac_capex) {
  return {.pv = read_pv(in, 3, pv_capex),
          .battery = read_battery(in),
          .converters = read_converters(in, dcdc_capex, dcac_capex),
          .demand = {.annual_mwh = in.number("electricity_demand", 0, "MWh/year", kSize,
                                             "scales the load to this total; 0 keeps its own"),
                     .scale = in.number("load_scale", 1, "", {1e-6, 1e9},
                                        "then multiplies it: 2500 for so many dwellings")}};
}

Household<double> HouseholdInputs::plant(const Sky<double>& sky, const Year& year,
                                         double other_load_kw) const {
  const double load_scale = demand.factor(year.load.annual_kwh);
  const double peak_kw = year.load.peak_kw * load_scale + other_load_kw;
  return {.solar = {sky, pv.array(), converters.dc_converter(pv.kw)},
          .battery = battery.battery(converters, peak_kw),
          .inverter = converters.inverter(std::max(pv.kw, year.load.peak_kw * load_scale)),
          .load_scale = load_scale};
}

void HouseholdInputs::enter(Ledger& ledger, const HouseholdTotals<double>& totals,
                            const Year& year) const {
  ledger.install(pv.kw, pv.price);
  ledger.install(battery.kwh, battery.price,
                 battery.life_years(year.yearly(totals.battery_cycles)));
  ledger.install(totals.pv.peak_kw + totals.battery_peak_kw, converters.dcdc);
  ledger.install(totals.inverter_peak_kw, converters.dcac);
}

void HouseholdInputs::report(const HouseholdTotals<double>& totals, const Year& year,
                             double project_years, OutputRow& out) const {
  out.put("load_energy", year.yearly(totals.load), "kWh/year", "the household's electricity");
  out.put("pv_energy", year.yearly(totals.pv.kwh), "kWh/year", "made by the array");
  out.put("grid_import", year.yearly(totals.imported), "kWh/year", "bought from the grid");
  out.put("grid_export", year.yearly(totals.exported), "kWh/year", "fed to the grid");
  const double life = battery.life_years(year.yearly(totals.battery_cycles));
  out.put("battery_life", battery.kwh > 0 ? std::min(life, project_years) : 0, "year",
          "until it is replaced, at most the project's life; 0 without a battery");
}

}  // namespace ballast::models
