#include "ballast/models/planning/sizing_program.h"

#include <fmt/format.h>

namespace ballast::models::planning {

Program sizing_program(const SizingProblem& problem) {
  using enum Program::Relation;
  Program program;
  for (const Unit unit : kUnits) {
    program.add_column({std::string(kSizeNames[unit]), problem.annual_costs[unit],
                        problem.min_sizes[unit], problem.max_sizes[unit]});
  }

  // Levels count from the lowest allowed, at the end of the hour.
  struct Columns {
    int electrolyser, fuel_cell, charge, discharge, battery, fill, release, tank;
  };
  std::vector<Columns> hours;
  for (std::size_t t = 0; t < problem.hours(); ++t) {
    const auto column = [&](std::string_view name) {
      return program.add_column({fmt::format("{}_{}", name, t)});
    };
    hours.push_back({column("electrolyser"), column("fuel_cell"), column("charge"),
                     column("discharge"), column("battery"), column("fill"), column("release"),
                     column("tank")});
  }

  const auto& [made_kg_per_kwh, burnt_kg_per_kwh, battery, tank] = problem.conversion;
  for (std::size_t t = 0; t < hours.size(); ++t) {
    const Columns& now = hours[t];
    const Columns& before = t == 0 ? hours.back() : hours[t - 1];
    const auto row = [&](std::string_view name, std::vector<Program::Term> terms,
                         Program::Relation relation, double bound = 0) {
      program.add_row({fmt::format("{}_{}", name, t), std::move(terms), relation, bound});
    };
    row("electricity",
        {{kPv, problem.pv_per_kw[t]},
         {kWind, problem.wind_per_kw[t]},
         {now.fuel_cell},
         {now.electrolyser, -1},
         {now.discharge},
         {now.charge, -1}},
        at_least, problem.electricity_kw[t]);
    row("hydrogen",
        {{now.electrolyser, made_kg_per_kwh},
         {now.fuel_cell, -burnt_kg_per_kwh},
         {now.release},
         {now.fill, -1}},
        at_least, problem.hydrogen_kg[t]);
    row("battery_level",
        {{before.battery},
         {now.charge, battery.gain(1)},
         {now.discharge, battery.gain(-1)},
         {now.battery, -1}},
        equals);
    row("tank_level",
        {{before.tank}, {now.fill, tank.gain(1)}, {now.release, tank.gain(-1)}, {now.tank, -1}},
        equals);
    row("electrolyser_size", {{now.electrolyser}, {kElectrolyser, -1}}, at_most);
    row("fuel_cell_size", {{now.fuel_cell}, {kFuelCell, -1}}, at_most);
    row("battery_size", {{now.battery}, {kBattery, -battery.usable()}}, at_most);
    row("tank_size", {{now.tank}, {kTank, -tank.usable()}}, at_most);
  }
  return program;
}

}  // namespace ballast::models::planning
