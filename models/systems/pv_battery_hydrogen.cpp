// The grid-connected dwelling or community of Coppitters (2021), section 3.3.

#include "ballast/models/components/constants.h"
#include "ballast/models/hourly_system.h"
#include "ballast/models/systems/household.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models {
namespace {

struct PvBatteryHydrogen {
  static constexpr Needs kNeeds = Needs::electricity;
  using Totals = DwellingTotals<double>;

  HouseholdInputs house;
  StackInputs electrolyser;
  StackInputs fuel_cell;
  TankInputs tank;
  ClimateInputs climate;
  Tariff tariff;
  Finance finance;
  double fuel_cell_hourly_upkeep = 0;

  static PvBatteryHydrogen read(InputRow& in) {
    PvBatteryHydrogen model{.house = read_household(in, 605, 150, 430.5),
                            .electrolyser = read_electrolyser(in, 0),
                            .fuel_cell = read_fuel_cell(in),
                            .tank = read_tank(in, 0, 12.4),
                            .climate = read_climate(in),
                            .tariff = read_tariff(in, 71.5, 0.3),
                            .finance = read_finance(in, 0.02)};
    read_household_options(in, model.house);
    model.house.demand.scale *= model.climate.exposure.dwellings = in.integer(
        "dwellings", 1, {1, 1e6}, "households with that load, whose peaks do not coincide");
    model.fuel_cell_hourly_upkeep =
        in.number("fuel_cell_hourly_upkeep", 0, "EUR/h", kNonNegative,
                  "for each running hour whatever its size, beside fuel_cell_opex");
    return model;
  }

  Dwelling<double> plant(const Year& year) const {
    return {.house = house.plant(climate.sky, year, 0),
            .electrolyser = make_electrolyser(electrolyser, house.converters),
            .fuel_cell = make_fuel_cell(fuel_cell, house.converters),
            .tank = tank.tank};
  }

  void report(const Totals& totals, const Year& year, OutputRow& out) const {
    Ledger ledger(finance);
    house.enter(ledger, totals.house, year);
    electrolyser.enter(ledger, year.yearly(totals.electrolyser.hours));
    fuel_cell.enter(ledger, year.yearly(totals.fuel_cell.hours));
    ledger.consume(year.yearly(totals.fuel_cell.hours), fuel_cell_hourly_upkeep);
    ledger.install(totals.electrolyser.peak_kw + totals.fuel_cell.peak_kw, house.converters.dcdc);
    ledger.install(tank.tank.capacity_kwh, tank.price);
    house.enter_trade(ledger, totals.house, year, tariff, finance);

    const double load_mwh = year.yearly(totals.house.load) / 1000;
    out.put("lcoe", ledger.annual_cost() / load_mwh, "EUR/MWh", "levelised cost of electricity");
    out.put("ssr", 1 - totals.house.imported / totals.house.load, "",
            "self-sufficiency: the share of the load that is not bought");
    out.put("carbon_intensity", ledger.annual_emissions() / load_mwh, "g/kWh",
            "CO2-equivalent for each kWh of load");
    ledger.report(out);
    house.report(totals.house, year, finance.years, out);
    out.put("hydrogen", year.yearly(totals.electrolyser.hydrogen) / kHydrogenKwhPerKg, "kg/year",
            "made by the electrolyser");
    out.put("electrolyser_hours", year.yearly(totals.electrolyser.hours), "h/year", "running time");
    out.put("fuel_cell_hours", year.yearly(totals.fuel_cell.hours), "h/year", "running time");
    year.report(climate.sky, out);
  }
};

}  // namespace

SystemSpec pv_battery_hydrogen() {
  return HourlySystem<PvBatteryHydrogen>::spec(
      "pv-battery-hydrogen",
      "A grid-connected dwelling or community with PV, a battery and hydrogen");
}

}  // namespace ballast::models
