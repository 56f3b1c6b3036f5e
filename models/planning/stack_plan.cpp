#include "ballast/models/planning/stack_plan.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/models/programs/solvers.h"

namespace ballast::models::planning {
namespace {

/// Each unit as one stack, which costs as little for its size as the unit's largest.
StackPlant pooled_plant(StackPlant plant) {
  std::vector<Stack> pools;
  for (const Stack& stack : plant.stacks) {
    if (pools.empty() || pools.back().unit != stack.unit) {
      pools.push_back(stack);
    } else {
      pools.back().cost_per_hour *= 1 + stack.size / pools.back().size;
      pools.back().size += stack.size;
    }
  }
  plant.stacks = std::move(pools);
  return plant;
}

}  // namespace

double StackPlant::stored_value(const Stack& stack) const {
  if (stack.unit == kTank) return hydrogen_value_per_kg;
  return hydrogen_value_per_kg * conversion.battery.efficiency *
         conversion.electrolyser_kg_per_kwh * conversion.tank.efficiency;
}

/// Adds one hour to the program.
class StackProgram::Builder {
 public:
  Builder(StackProgram& owner, const StackPlant& plant, const HourOutlook& outlook,
          std::size_t hour, bool exact)
      : owner_(owner), plant_(plant), outlook_(outlook), hour_(hour), exact_(exact) {
    for (const Stack& stack : plant.stacks) totals_[stack.unit] += stack.size;
  }

  HourColumns add(const HourColumns& before) {
    HourColumns now;
    for (stack_ = 0; stack_ < plant_.stacks.size(); ++stack_) {
      const Stack& stack = plant_.stacks[stack_];
      StackColumns columns{owner_.add_column({name("on"), stack.cost_per_hour, 0, 1, exact_})};
      if (is_store(stack.unit)) {
        add_store(columns, before.stacks[stack_].level);
      } else {
        add_converter(columns);
        // Equal converters start in order, so that the search skips their permutations.
        if (stack_ > 0 && plant_.stacks[stack_ - 1].unit == stack.unit &&
            plant_.stacks[stack_ - 1].size == stack.size) {
          at_most("order", {{columns.on}, {now.stacks.back().on, -1}});
        }
      }
      now.stacks.push_back(columns);
    }

    const double per_kwh = plant_.shortfall_cost_per_kwh;
    const double per_kg = per_kwh / plant_.conversion.electrolyser_kg_per_kwh;
    now.unmet_electricity = balance("electricity", electricity_, outlook_.electricity_kw, per_kwh);
    now.unmet_hydrogen = balance("hydrogen", hydrogen_, outlook_.hydrogen_kg, per_kg);
    if (!array_.empty()) {
      owner_.program_.add_row({fmt::format("array_{}", hour_), array_, kAtMost, 1});
    }
    return now;
  }

 private:
  using Terms = std::vector<Program::Term>;
  static constexpr Program::Relation kAtMost = Program::Relation::at_most;

  std::string name(std::string_view what) const {
    return fmt::format("{}{}_{}_{}", kUnitNames[plant_.stacks[stack_].unit], stack_, what, hour_);
  }

  void at_most(std::string_view what, Terms terms, double bound = 0) {
    owner_.program_.add_row({name(what), std::move(terms), kAtMost, bound});
  }

  int balance(std::string_view what, Terms supply, double demand, double cost) {
    const int unmet =
        owner_.add_column({fmt::format("unmet_{}_{}", what, hour_), cost, 0, demand}, demand);
    supply.push_back({unmet});
    owner_.program_.add_row(
        {fmt::format("{}_{}", what, hour_), std::move(supply), Program::Relation::equals, demand});
    return unmet;
  }

  void add_converter(StackColumns& columns) {
    const Stack& stack = plant_.stacks[stack_];
    const Conversion& conversion = plant_.conversion;
    const bool makes_hydrogen = stack.unit == kElectrolyser;
    columns.flow = owner_.add_column({name("kw")});
    at_most("size", {{columns.flow}, {columns.on, -stack.size}});
    electricity_.push_back({columns.flow, makes_hydrogen ? -1.0 : 1.0});
    hydrogen_.push_back({columns.flow, makes_hydrogen ? conversion.electrolyser_kg_per_kwh
                                                      : -conversion.fuel_cell_kg_per_kwh});
    if (makes_hydrogen) {
      to_electrolysers_.push_back(electricity_.back());
    } else {
      to_fuel_cells_.push_back(hydrogen_.back());
    }
  }

  void add_store(StackColumns& columns, int before) {
    const Stack& stack = plant_.stacks[stack_];
    const Conversion& conversion = plant_.conversion;
    const Store& store = plant_.store_of(stack);
    const double empty = store.min_level * stack.size;
    const double full = store.max_level * stack.size;
    const bool is_battery = stack.unit == kBattery;
    const Forecast pv = is_battery ? outlook_.pv_kw : Forecast{};
    const double most_in = is_battery ? pv.mean + totals_[kFuelCell]
                                      : totals_[kElectrolyser] * conversion.electrolyser_kg_per_kwh;
    const double most_out =
        is_battery ? outlook_.electricity_kw + totals_[kElectrolyser]
                   : outlook_.hydrogen_kg + totals_[kFuelCell] * conversion.fuel_cell_kg_per_kwh;

    const int flow = columns.flow = owner_.add_column({name("inflow"), 0, -most_out, most_in});
    columns.level = owner_.add_column({name("level"), 0, empty, full}, owner_.idle_[before]);
    (is_battery ? electricity_ : hydrogen_).push_back({flow, -1});
    const double filling = store.gain(1);
    const double draining = -store.gain(-1);
    at_most("in", {{flow}, {columns.on, -std::min(most_in, (full - empty) / filling)}});
    at_most("out", {{flow, -1}, {columns.on, -std::min(most_out, (full - empty) / draining)}});
    // It feeds the demand and the converters, and no other store. This bound is far tighter than
    // the previous one while the converters are off, and removes most branches of the search.
    Terms feeds = is_battery ? to_electrolysers_ : to_fuel_cells_;
    feeds.push_back({flow, -1});
    feeds.push_back({columns.on, -(is_battery ? outlook_.electricity_kw : outlook_.hydrogen_kg)});
    at_most("feeds", std::move(feeds));
    at_most("filled", {{columns.level}, {before, -1}, {flow, -filling}});
    at_most("drained", {{columns.level}, {before, -1}, {flow, -draining}});

    Terms brightest = {{before}, {flow, filling}};
    if (pv.high > 0) {
      const int share = columns.pv_share = owner_.add_column({name("pv_share")});
      at_most("wired", {{share}, {columns.on, -1}});
      array_.push_back({share});
      electricity_.push_back({share, pv.mean});
      brightest.push_back({share, filling * (pv.high - pv.mean)});
      at_most("darkest", {{before, -1}, {flow, -draining}, {share, draining * (pv.mean - pv.low)}},
              -empty);
    }
    at_most("brightest", std::move(brightest), full);
  }

  StackProgram& owner_;
  const StackPlant& plant_;
  const HourOutlook& outlook_;
  std::size_t hour_;
  bool exact_;
  std::size_t stack_ = 0;
  ByUnit<double> totals_{};
  Terms electricity_, hydrogen_, array_, to_electrolysers_, to_fuel_cells_;
};

int StackProgram::add_column(Program::Column column, double when_idle) {
  idle_.push_back(when_idle);
  return program_.add_column(std::move(column));
}

StackProgram::StackProgram(const StackPlant& plant, std::span<const double> levels,
                           std::span<const HourOutlook> outlook, std::size_t exact_hours) {
  HourColumns last{std::vector<StackColumns>(plant.stacks.size())};
  for (std::size_t i = 0; i < plant.stacks.size(); ++i) {
    const Stack& stack = plant.stacks[i];
    if (!is_store(stack.unit)) continue;
    last.stacks[i].level = add_column({fmt::format("{}{}_level_now", kUnitNames[stack.unit], i),
                                       plant.stored_value(stack), levels[i], levels[i]},
                                      levels[i]);
  }
  const StackPlant pooled = pooled_plant(plant);
  for (std::size_t hour = 0; hour < outlook.size(); ++hour) {
    const bool exact = hour < exact_hours;
    if (hour == exact_hours) last = pool_levels(plant, last);
    last = Builder(*this, exact ? plant : pooled, outlook[hour], hour, exact).add(last);
    if (hour == 0) first_ = last;
  }
  const std::vector<Stack>& stacks = (outlook.size() > exact_hours ? pooled : plant).stacks;
  for (std::size_t i = 0; i < stacks.size(); ++i) {
    if (is_store(stacks[i].unit)) {
      program_.columns[last.stacks[i].level].cost = -plant.stored_value(stacks[i]);
    }
  }
}

StackProgram::HourColumns StackProgram::pool_levels(const StackPlant& plant,
                                                    const HourColumns& hour) {
  HourColumns pooled;
  for (const Stack& pool : pooled_plant(plant).stacks) {
    pooled.stacks.emplace_back();
    if (!is_store(pool.unit)) continue;
    Program::Row sum{fmt::format("{}_pooled", kUnitNames[pool.unit])};
    double idle_level = 0;
    for (std::size_t i = 0; i < plant.stacks.size(); ++i) {
      if (plant.stacks[i].unit != pool.unit) continue;
      sum.terms.push_back({hour.stacks[i].level});
      idle_level += idle_[hour.stacks[i].level];
    }
    pooled.stacks.back().level = add_column({sum.name + "_level"}, idle_level);
    sum.terms.push_back({pooled.stacks.back().level, -1});
    program_.add_row(std::move(sum));
  }
  return pooled;
}

HourPlan StackProgram::solve(double time_limit_s) const {
  const IntegerSolution solution = solve_integer(program_, time_limit_s, idle_);
  const auto value = [&](int column) {
    constexpr double kRoundOff = 1e-9;
    return column < 0 || std::abs(solution.values[column]) < kRoundOff ? 0
                                                                       : solution.values[column];
  };
  HourPlan plan{.unmet_electricity_kw = value(first_.unmet_electricity),
                .unmet_hydrogen_kg = value(first_.unmet_hydrogen),
                .cost = solution.cost,
                .gap = solution.cost - solution.bound,
                .optimal = solution.complete};
  for (const StackColumns& columns : first_.stacks) {
    plan.orders.push_back(value(columns.on) > 0.5
                              ? StackOrder{true, value(columns.flow), value(columns.pv_share)}
                              : StackOrder{});
  }
  return plan;
}

}  // namespace ballast::models::planning
