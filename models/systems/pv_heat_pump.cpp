// The heated dwelling of Coppitters (2021), section 4.3.

#include <array>

#include "ballast/models/hourly_system.h"
#include "ballast/models/systems/household.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models {
namespace {

struct HeatingInputs {
  bool has_boiler = false;
  bool battery_support = false;
  double pump_kw = 0;
  Price pump;
  double store_litres = 0;
  Price store;
  double boiler_efficiency = 0;
  Price boiler;
  DemandInputs demand;
};

HeatingInputs read_heating(InputRow& in) {
  static constexpr std::array<std::string_view, 2> kSources{"heat-pump", "gas-boiler"};
  HeatingInputs inputs{
      .has_boiler =
          in.choice("heating", kSources, "a boiler takes the place of heat pump and store") == 1,
      .battery_support =
          in.choice("battery_support", kNoOrYes, "whether the battery may run the heat pump") == 1,
      .pump_kw = in.number("heat_pump_kw", 6, "kW", kSize,
                           "most heat from the heat pump; an electric heater gives the rest"),
      .pump = {.capex = in.number("heat_pump_capex", 850, "EUR/kW", kNonNegative, "investment"),
               .opex = in.number("heat_pump_opex", 9.35, "EUR/kW/year", kNonNegative, "upkeep"),
               .ghg = read_ghg(in, "heat_pump", "kg/kW", 200)},
      .store_litres = in.number("store_litres", 0, "l", kSize, "volume of the hot-water store"),
      .store = {.capex = in.number("store_capex", 4.1, "EUR/l", kNonNegative, "investment")},
      .boiler_efficiency = in.number("boiler_efficiency", 0.9, "", {0.3, 1.11}, "heat over gas"),
      .boiler = read_price(in, "boiler", "EUR/kW", 155, 0.0375),
      .demand = {.annual_mwh = in.number("heat_demand", 0, "MWh/year", kSize,
                                         "scales space heating and hot water to this total, before "
                                         "temperature_offset; 0 keeps their own"),
                 .scale = in.number("heat_scale", 1, "", kSize, "then multiplies them")}};
  if (inputs.has_boiler) inputs.pump_kw = inputs.store_litres = 0;
  return inputs;
}

/// For each MWh.
struct HouseholdPrices {
  double electricity = 0;
  double exported = 0;
  double gas = 0;
  double gas_ghg = 0;
};

struct PvHeatPump {
  static constexpr Needs kNeeds = Needs::electricity_and_heat;
  using Totals = HeatedDwellingTotals<double>;

  HeatingInputs heating;
  HouseholdInputs house;
  ClimateInputs climate;
  HouseholdPrices prices;
  double grid_ghg = 0;
  Finance finance;
  double gas_drift = 0;
  bool stores_for_peaks = true;

  static PvHeatPump read(InputRow& in) {
    static constexpr std::array<std::string_view, 2> kFillings{"pv-and-peaks", "pv"};
    // The wholesale price behind the default retail one, by the tariff of pv-battery-hydrogen.
    constexpr double kWholesalePrice = 73.3;
    PvHeatPump model{
        .heating = read_heating(in),
        .house = read_household(in, 475, 100, 125),
        .climate = read_climate(in),
        .prices = {in.number("electricity_price", 311, "EUR/MWh", kAnyPrice, "retail price"),
                   in.number("export_price", kWholesalePrice, "EUR/MWh", kAnyPrice,
                             "what exports earn"),
                   in.number("gas_price", 68, "EUR/MWh", kAnyPrice, "retail price"),
                   in.number("gas_ghg", 240, "g/kWh", kNonNegative, "CO2-equivalent of gas")},
        .grid_ghg = read_grid_ghg(in),
        .finance = read_finance(in, 0.02)};
    read_household_options(in, model.house);
    model.gas_drift = read_drift(in, "gas");
    model.stores_for_peaks =
        in.choice("store_filling", kFillings,
                  "with spare PV power, and before hours that need more than the pump gives") == 0;
    return model;
  }

  double profile_kwh(const Year& year) const {
    return year.space_heat.annual_kwh + year.hot_water.annual_kwh;
  }

  HeatedDwelling<double> plant(const Year& year) const {
    constexpr double kWinterCop = 2;
    const double supported_kw = heating.battery_support ? heating.pump_kw / kWinterCop : 0;
    return {.house = house.plant(climate.sky, year, supported_kw),
            .pump = make_heat_pump(heating.pump_kw),
            .store = make_heat_store(heating.store_litres),
            .heat_scale = heating.demand.factor(profile_kwh(year)),
            .has_boiler = heating.has_boiler ? 1.0 : 0.0,
            .battery_support = heating.battery_support ? 1.0 : 0.0,
            .stores_for_peaks = stores_for_peaks && heating.store_litres > 0 ? 1.0 : 0.0};
  }

  void report(const Totals& totals, const Year& year, OutputRow& out) const {
    const double gas_kwh = year.yearly(totals.boiler_heat.kwh) / heating.boiler_efficiency;
    Ledger ledger(finance);
    house.enter(ledger, totals.house, year);
    ledger.install(heating.pump_kw, heating.pump);
    ledger.install(heating.store_litres, heating.store);
    ledger.install(totals.boiler_heat.peak_kw, heating.boiler);
    house.enter_trade(ledger, totals.house, year,
                      {prices.electricity / 1000, prices.exported / 1000, grid_ghg}, finance);
    ledger.consume(gas_kwh / 1000, prices.gas * drift_factor(finance, gas_drift), prices.gas_ghg);

    const double exergy_kwh = year.yearly(totals.house.load + totals.heat_exergy);
    const double pv_kwh = totals.house.pv.kwh;
    out.put("lcox", ledger.annual_cost() / exergy_kwh * 1000, "EUR/MWh",
            "levelised cost of exergy");
    out.put("self_consumption", pv_kwh > 0 ? 1 - totals.house.exported / pv_kwh : 0, "",
            "share of the PV energy that is not exported");
    ledger.report(out);
    house.report(totals.house, year, finance.years, out);
    out.put("heat_energy", year.yearly(totals.heat_demand), "kWh/year",
            "space heating and hot water");
    out.put("exergy", exergy_kwh, "kWh/year", "of the electricity and the heat");
    out.put("seasonal_cop",
            totals.pump_electricity > 0 ? totals.pump_heat / totals.pump_electricity : 0, "",
            "the heat pump's heat over its electricity; 0 if it never runs");
    out.put("heater_energy", year.yearly(totals.heater_heat), "kWh/year",
            "heat from the electric heater");
    out.put("gas_energy", gas_kwh, "kWh/year", "burnt by the boiler");
    year.report(climate.sky, out);
  }
};

}  // namespace

SystemSpec pv_heat_pump() {
  return HourlySystem<PvHeatPump>::spec(
      "pv-heat-pump",
      "A dwelling with PV, a battery, and a heat pump with a store or a gas boiler");
}

}  // namespace ballast::models
