#include "ballast/models/planning/steady_supply.h"

#include <cmath>

#include "ballast/models/programs/solvers.h"

namespace ballast::models::planning {

Shortfall steady_shortfall(const ByUnit<double>& sizes, const Conversion& conversion,
                           std::span<const HourOutlook> day) {
  Program program;
  const auto for_each_hour = [&](double most, double cost = 0) {
    std::vector<int> columns;
    columns.reserve(day.size());
    for (std::size_t t = 0; t < day.size(); ++t)
      columns.push_back(program.add_column({"", cost, 0, most}));
    return columns;
  };
  // A kg is valued at half of the electricity that it could give, so none is kept back from that.
  const std::vector<int> unmet_kwh = for_each_hour(kUnbounded, 1);
  const std::vector<int> unmet_kg = for_each_hour(
      kUnbounded, std::pow(conversion.tank.efficiency, 2) / 2 / conversion.fuel_cell_kg_per_kwh);
  const std::vector<int> electrolyser = for_each_hour(sizes[kElectrolyser]);
  const std::vector<int> fuel_cell = for_each_hour(sizes[kFuelCell]);

  std::vector<Program::Row> electricity, hydrogen;
  for (std::size_t t = 0; t < day.size(); ++t) {
    // As in the plans, the array reaches the plant only through a battery.
    const double pv_kw = sizes[kBattery] > 0 ? day[t].pv_kw.mean : 0;
    program.columns[unmet_kwh[t]].max = day[t].electricity_kw;
    program.columns[unmet_kg[t]].max = day[t].hydrogen_kg;
    electricity.push_back({"",
                           {{unmet_kwh[t]}, {fuel_cell[t]}, {electrolyser[t], -1}},
                           Program::Relation::at_least,
                           day[t].electricity_kw - pv_kw});
    hydrogen.push_back({"",
                        {{unmet_kg[t]},
                         {electrolyser[t], conversion.electrolyser_kg_per_kwh},
                         {fuel_cell[t], -conversion.fuel_cell_kg_per_kwh}},
                        Program::Relation::at_least,
                        day[t].hydrogen_kg});
  }
  const auto add_store = [&](const Store& store, double size, std::vector<Program::Row>& balances) {
    const std::vector<int> level = for_each_hour(store.usable() * size);
    const std::vector<int> in = for_each_hour(kUnbounded), out = for_each_hour(kUnbounded);
    for (std::size_t t = 0; t < day.size(); ++t) {
      program.add_row({"",
                       {{level[(t + 1) % day.size()], -1},
                        {level[t]},
                        {in[t], store.gain(1)},
                        {out[t], store.gain(-1)}}});
      balances[t].terms.insert(balances[t].terms.end(), {{out[t]}, {in[t], -1}});
      program.add_row(balances[t]);
    }
  };
  add_store(conversion.battery, sizes[kBattery], electricity);
  add_store(conversion.tank, sizes[kTank], hydrogen);

  Simplex simplex(program);
  if (!simplex.solve()) return {NAN, NAN};
  const auto total = [values = simplex.values()](const std::vector<int>& columns) {
    constexpr double kSolverTolerance = 1e-6;
    double sum = 0;
    for (const int column : columns) sum += values[column];
    return sum > kSolverTolerance ? sum : 0;
  };
  return {total(unmet_kwh), total(unmet_kg)};
}

}  // namespace ballast::models::planning
