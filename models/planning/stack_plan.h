// Which stacks to switch on for the next hour: Shim (2023), section 4.2.3.

#pragma once

#include <span>
#include <vector>

#include "ballast/models/planning/equipment.h"
#include "ballast/models/programs/program.h"
#include "ballast/models/scenarios/sunshine.h"

namespace ballast::models::planning {

inline constexpr std::array kStackedUnits = {kElectrolyser, kFuelCell, kBattery, kTank};

struct Stack {
  Unit unit = kElectrolyser;
  double size = 0;
  double cost_per_hour = 0;  ///< of being on
};

struct StackPlant {
  /// In the order of kStackedUnits, and within a unit the largest first.
  std::vector<Stack> stacks;
  Conversion conversion;
  double hydrogen_value_per_kg = 0;
  double shortfall_cost_per_kwh = 0;

  const Store& store_of(const Stack& stack) const {
    return stack.unit == kBattery ? conversion.battery : conversion.tank;
  }
  /// The value of a kg in a tank, or of the hydrogen that a kWh in a battery could put there.
  double stored_value(const Stack& stack) const;
};

constexpr bool is_store(Unit unit) { return unit == kBattery || unit == kTank; }

struct HourOutlook {
  Forecast pv_kw;
  double electricity_kw = 0;
  double hydrogen_kg = 0;
};

struct StackOrder {
  bool on = false;
  /// A converter's electric power, or the flow into a store if the sun does as expected.
  double flow = 0;
  /// The share of the PV array that is wired to a battery, which absorbs that share's forecast
  /// errors.
  double pv_share = 0;
};

struct HourPlan {
  std::vector<StackOrder> orders;  ///< by stack
  double unmet_electricity_kw = 0;
  double unmet_hydrogen_kg = 0;
  /// Over the whole horizon, minus the gain in stored value.
  double cost = 0;
  /// How far below `cost` the optimum may lie. It is 0 unless time ran out.
  double gap = 0;
  bool optimal = true;
};

/// The program for one hour's decision, looking ahead over `outlook`. Every battery stays within
/// its limits in the first hour for any PV power from its forecast's low to its high.
///
/// `levels` has an entry for each stack, in kWh or kg. After `exact_hours`, each unit's stacks
/// count as one that may be partly on: those hours only look ahead, and are planned again when they
/// come.
class StackProgram {
 public:
  StackProgram(const StackPlant& plant, std::span<const double> levels,
               std::span<const HourOutlook> outlook, std::size_t exact_hours);

  const Program& program() const { return program_; }
  HourPlan solve(double time_limit_s) const;

 private:
  struct StackColumns {
    int on = 0;
    int flow = 0;
    int level = 0;
    int pv_share = -1;
  };
  struct HourColumns {
    std::vector<StackColumns> stacks;
    int unmet_electricity = 0;
    int unmet_hydrogen = 0;
  };
  class Builder;

  int add_column(Program::Column column, double when_idle = 0);

  /// Adds the columns for the levels of `pooled_plant`'s stores, as sums of those in `hour`.
  HourColumns pool_levels(const StackPlant& plant, const HourColumns& hour);

  Program program_;
  std::vector<double> idle_;  ///< the solution with everything off
  HourColumns first_;
};

}  // namespace ballast::models::planning
