#include "ballast/models/offgrid/equipment.h"

#include <cmath>

#include "ballast/models/planning/unit_costs.h"
#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models::offgrid {
namespace {

constexpr Range kCount{0, 100'000};

Equipment::Purchase read_purchase(InputRow& in, std::string_view name, std::string_view unit,
                                  double capex, double opex_share, double life_years) {
  Price price = read_price(in, name, unit, capex, opex_share);
  price.replacement = price.capex;
  return {price, in.number({name, "_life"}, life_years, "year", {1, 100}, "until it is replaced")};
}

void read_bank(InputRow& in, Equipment& e) {
  e.strings = in.integer("battery_strings", 1, kCount, "strings of 2 V cells in parallel");
  e.bus_volts = in.integer("bus_volts", 24, {2, 1500}, "nominal voltage of a string");
  e.cell_price = in.number("cell_capex", 167.52, "EUR", kNonNegative, "price of a 2 V cell");
  e.cell = {in.number("cell_ah", 600, "Ah", kNonNegative, "its capacity over 10 hours"),
            in.number("cell_cycles", 1415, "", {10, 1e5}, "its life in full equivalent cycles"),
            in.number("cell_float_life", 10, "year", {1, 50}, "its life on float at 25 degC"),
            in.number("cell_min_soc", 0.3, "", {0, 0.85}, "its lowest allowed state of charge"),
            in.number("cell_max_rate", 0.2, "1/h", {0.01, 1}, "its largest current, over cell_ah")};
  e.control = {
      in.number("absorption_volts", 2.4, "V", {2.2, 2.7}, "a cell's limit until it is full"),
      in.number("float_volts", 2.23, "V", {2.12, 2.4}, "its limit from then on"),
      in.number("full_soc", 0.99, "", {0.95, 1}, "the state of charge that counts as full")};
  e.controller_efficiency =
      in.number("controller_efficiency", 0.95, "", {0.5, 1}, "of the PV's charge controller");
  e.controller_kw = read_purchase(in, "controller", "EUR/kW", 200, 0, 10);
}

void read_generator(InputRow& in, Equipment& e) {
  constexpr Range kLitres{0, 5};
  e.generator = {
      in.number("generator_watts", 0, "W", kNonNegative, "its rating; 0 for none") / 1000,
      in.number("generator_min_watts", 0, "W", kNonNegative, "the least that it runs at") / 1000,
      in.number("fuel_idle", 0.2, "l/kWh", kLitres, "fuel an hour for each kW of its rating"),
      in.number("fuel_slope", 0.5, "l/kWh", kLitres, "fuel for each kWh that it gives"),
      in.number("generator_stop_soc", 0, "", {0, 0.95},
                "once started it charges the bank to this; at 0 it follows the load")};
  const double capex = in.number("generator_capex", 0, "EUR", kNonNegative, "its price");
  const double per_hour =
      in.number("generator_upkeep", 0.25, "EUR/h", kNonNegative, "while it runs");
  e.generator_set = {
      {.capex = capex, .opex = per_hour * kHoursPerYear, .replacement = capex},
      in.number("generator_life", 750, "h", {100, 1e6}, "of running") / kHoursPerYear};
  e.fuel_price = in.number("fuel_price", 1.641, "EUR/l", kNonNegative, "of its fuel");
}

}  // namespace

Plant Equipment::plant(double peak_load_kw) const {
  Plant made{
      panels * panel_watts / 1000,
      turbines * turbine_watts / 1000,
      controller_efficiency,
      cell.capacity_ah > 0 ? strings * std::ceil(bus_volts / LeadAcidCell::kNominalVolts) : 0,
      cell,
      control,
      inverter,
      generator};
  // Slightly more, so that round-off in a sum of appliances cannot put the peak above the rating.
  if (inverter.rated_kw == 0) made.inverter.rated_kw = peak_load_kw * (1 + 1e-12);
  return made;
}

Equipment read_equipment(InputRow& in) {
  Equipment e;
  e.panels = in.integer("panels", 6, kCount, "PV panels");
  e.panel_watts = in.number("panel_watts", 555, "W", kNonNegative, "rating of each");
  e.panel = read_purchase(in, "panel", "EUR", 143.37, 0, 25);
  e.turbines = in.integer("turbines", 1, kCount, "wind turbines");
  e.turbine_watts = in.number("turbine_watts", 1000, "W", kNonNegative,
                              "rating of each, unless power_curves gives it");
  e.turbine = read_purchase(in, "turbine", "EUR", 5615.72, 0.02, 20);
  read_bank(in, e);
  e.inverter = {in.number("inverter_kw", 0, "kW", kNonNegative, "its rating; 0 for the peak load"),
                in.number("inverter_idle", 0.016, "", {0, 0.2}, "its fixed loss, over its rating"),
                in.number("inverter_gain", 1.04, "", {1, 2}, "the further kW in for each kW out")};
  e.inverter_kw = read_purchase(in, "inverter", "EUR/kW", 800, 0, 10);
  read_generator(in, e);
  e.finance = read_finance(in, 0.02, 0.03, 40);
  return e;
}

Costs costs_of(const Equipment& equipment, const Plant& plant, const Operation& operation) {
  Costs costs{.annual = operation.fuel_litres * equipment.fuel_price *
                        drift_factor(equipment.finance, equipment.fuel_price_drift)};
  const auto buy = [&](double count, const Equipment::Purchase& each, double duty = 1) {
    if (count == 0) return 0.0;
    const double annual =
        count * planning::annual_cost(each.price, each.life_years, {equipment.finance, true}, duty);
    costs.investment += count * each.price.capex;
    costs.annual += annual;
    return annual;
  };
  buy(plant.pv_kw > 0 ? equipment.panels : 0, equipment.panel);
  buy(plant.wind_kw > 0 ? equipment.turbines : 0, equipment.turbine);
  buy(plant.pv_kw, equipment.controller_kw);
  buy(plant.inverter.rated_kw, equipment.inverter_kw);
  buy(plant.generator.max_kw > 0 ? 1 : 0, equipment.generator_set,
      operation.generator_hours / kHoursPerYear);
  const double batteries =
      buy(plant.cells, {{.capex = equipment.cell_price, .replacement = equipment.cell_price},
                        operation.battery_life_years});
  const double worth = planning::annuity_worth(equipment.finance);
  costs.net_present = worth * costs.annual;
  costs.batteries = worth * batteries;
  return costs;
}

}  // namespace ballast::models::offgrid
