#include "ballast/models/systems/household.h"

#include <algorithm>

#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models {
namespace {

double efficiency_at(const Converter<double>& converter, double kw) {
  return kw > 0 ? 1 / (converter.idle_kw / kw + converter.gain + converter.quadratic * kw) : 1;
}

/// The efficiencies are those at the largest charging power, and at the mean load.
GridCharging<double> grid_charging_of(const HouseholdInputs& inputs, const Household<double>& house,
                                      const Year& year) {
  if (!inputs.market.charges_from_grid) return {0, 0, 0, 0, 1, 1};
  if (year.import_prices.empty()) {
    throw InputError(
        "grid_charging needs hourly prices; add <file name=\"import_prices\" path=\"...\"/> to the "
        "model");
  }
  const auto efficiency = [&](double kw) {
    return house.battery.efficiency * efficiency_at(house.battery.converter, kw) *
           efficiency_at(house.inverter, kw);
  };
  const BatteryInputs& battery = inputs.battery;
  return {.is_allowed = 1,
          .price_scale = inputs.market.import_scale,
          .surcharge = inputs.market.import_surcharge,
          .wear = battery.price.replacement / (battery.cycles * Battery<double>::kRatedDepth),
          .efficiency_in = efficiency(house.battery.gassing_limit_kw),
          .efficiency_out = efficiency(house.load_scale * year.load.annual_kwh / kHoursPerYear)};
}

}  // namespace

HouseholdInputs read_household(InputRow& in, double pv_capex, double dcdc_capex,
                               double dcac_capex) {
  return {.pv = read_pv(in, 3, pv_capex),
          .battery = read_battery(in),
          .converters = read_converters(in, dcdc_capex, dcac_capex),
          .demand = {.annual_mwh = in.number("electricity_demand", 0, "MWh/year", kSize,
                                             "scales the load to this total; 0 keeps its own"),
                     .scale = in.number("load_scale", 1, "", {1e-6, 1e9}, "then multiplies it")}};
}

void read_household_options(InputRow& in, HouseholdInputs& house) {
  constexpr Range kScale{0, 100};
  read_battery_place(in, house.battery);
  house.market = {
      in.number("import_price_scale", 1, "", kScale, "multiplies the file import_prices"),
      in.number("import_surcharge", 0, "EUR/MWh", kAnyPrice,
                "is then added to it: network fees and taxes, if it has market prices") /
          1000,
      in.number("export_price_scale", 1, "", kScale, "multiplies the file export_prices"),
      in.choice("grid_charging", kNoOrYes,
                "whether the battery buys in the cheap hours of import_prices") == 1,
      read_drift(in, "electricity")};
}

Household<double> HouseholdInputs::plant(const Sky<double>& sky, const Year& year,
                                         double other_load_kw) const {
  const double load_scale = demand.factor(year.load.annual_kwh);
  const double peak_kw = year.load.peak_kw * load_scale + other_load_kw;
  Household<double> house{
      .solar = {sky, pv.array(), converters.dc_converter(pv.kw)},
      .battery = battery.battery(converters, peak_kw),
      .inverter = converters.inverter(std::max(pv.kw, year.load.peak_kw * load_scale)),
      .load_scale = load_scale};
  house.grid_charging = grid_charging_of(*this, house, year);
  return house;
}

void HouseholdInputs::enter(Ledger& ledger, const HouseholdTotals<double>& totals,
                            const Year& year) const {
  ledger.install(pv.kw, pv.price);
  ledger.install(battery.kwh, battery.price,
                 battery.life_years(year.yearly(totals.battery_cycles)));
  ledger.install(totals.pv.peak_kw + totals.battery_peak_kw, converters.dcdc);
  ledger.install(totals.inverter_peak_kw, converters.dcac);
}

void HouseholdInputs::enter_trade(Ledger& ledger, const HouseholdTotals<double>& totals,
                                  const Year& year, const Tariff& fixed,
                                  const Finance& finance) const {
  const double drifted = drift_factor(finance, market.drift);
  ledger.consume(year.yearly(totals.imported),
                 drifted * (year.import_prices.empty() ? fixed.buying : market.import_surcharge),
                 fixed.ghg);
  ledger.consume(year.yearly(totals.import_bill), drifted * market.import_scale);
  if (year.export_prices.empty())
    ledger.consume(-year.yearly(totals.exported), drifted * fixed.wholesale);
  ledger.consume(-year.yearly(totals.export_bill), drifted * market.export_scale);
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
