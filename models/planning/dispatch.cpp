#include "ballast/models/planning/dispatch.h"

#include <algorithm>
#include <numeric>

namespace ballast::models::planning {
namespace {

/// Above the lowest allowed.
struct UsableLevels {
  double battery_kwh = 0;
  double tank_kg = 0;
};

/// An hour as a function of one choice: the electrolyser's power, or minus the fuel cell's.
struct HourBalance {
  HourBalance(const SizingProblem& problem, const Design& design, std::size_t hour)
      : conversion(problem.conversion),
        surplus_kw(design[kPv] * problem.pv_per_kw[hour] +
                   design[kWind] * problem.wind_per_kw[hour] - problem.electricity_kw[hour]),
        demand_kg(problem.hydrogen_kg[hour]) {}

  double to_battery_kw(double converted_kw) const { return surplus_kw - converted_kw; }
  double to_tank_kg(double converted_kw) const {
    return converted_kw * (converted_kw > 0 ? conversion.electrolyser_kg_per_kwh
                                            : conversion.fuel_cell_kg_per_kwh) -
           demand_kg;
  }
  /// The least levels at the start of the hour that give `after` at its end.
  UsableLevels needed_before(UsableLevels after, double converted_kw) const {
    return {std::max(0.0, after.battery_kwh - conversion.battery.gain(to_battery_kw(converted_kw))),
            std::max(0.0, after.tank_kg - conversion.tank.gain(to_tank_kg(converted_kw)))};
  }

  Conversion conversion;
  double surplus_kw;
  double demand_kg;
};

/// The point nearest to `wanted` at which a convex function is not positive, else its lowest.
template <typename Convex>
double nearest_allowed(const Convex& excess, double wanted, double low, double high) {
  constexpr int kSteps = 90;
  wanted = std::clamp(wanted, low, high);
  if (excess(wanted) <= 0) return wanted;
  for (int i = 0; i < kSteps && excess(std::midpoint(low, high)) > 0; ++i) {
    const double third = (high - low) / 3;
    if (excess(low + third) < excess(high - third)) {
      high -= third;
    } else {
      low += third;
    }
  }
  double allowed = std::midpoint(low, high);
  for (int i = 0; i < kSteps / 2; ++i) {
    const double between = std::midpoint(allowed, wanted);
    (excess(between) <= 0 ? allowed : wanted) = between;
  }
  return allowed;
}

/// Goes back from the last hour, each time to levels that could have been reached.
std::vector<double> conversions_kw(const SizingProblem& problem, const Design& design) {
  const Reach reach(problem);
  const std::vector<Side>& sides = reach.sides();
  std::vector<double> history;
  reach.shortages(design, &history);

  std::vector<double> converted_kw(problem.hours());
  UsableLevels levels{design[kFirstBatteryLevel], design[kFirstTankLevel]};
  for (std::size_t t = problem.hours(); t-- > 0;) {
    const HourBalance hour(problem, design, t);
    const auto out_of_reach = [&](double kw) {
      const UsableLevels before = hour.needed_before(levels, kw);
      double excess = -kUnbounded;
      for (std::size_t k = 0; k < sides.size(); ++k) {
        excess =
            std::max(excess, sides[k].battery * before.battery_kwh +
                                 sides[k].tank * before.tank_kg - history[t * sides.size() + k]);
      }
      return excess;
    };
    converted_kw[t] = nearest_allowed(out_of_reach, 0, -design[kFuelCell], design[kElectrolyser]);
    levels = hour.needed_before(levels, converted_kw[t]);
  }
  return converted_kw;
}

}  // namespace

std::vector<DispatchHour> dispatch(const SizingProblem& problem, const Design& design) {
  const Conversion& conversion = problem.conversion;
  const Store& battery = conversion.battery;
  const Store& tank = conversion.tank;
  double battery_kwh = battery.min_level * design[kBattery] + design[kFirstBatteryLevel];
  double tank_kg = tank.min_level * design[kTank] + design[kFirstTankLevel];

  std::vector<DispatchHour> hours;
  for (double converted_kw : conversions_kw(problem, design)) {
    const HourBalance balance(problem, design, hours.size());
    const double battery_room_kw =
        std::max(0.0, battery.max_level * design[kBattery] - battery_kwh) / battery.efficiency;
    const double tank_room_kg =
        std::max(0.0, tank.max_level * design[kTank] - tank_kg) / tank.efficiency;
    // What the battery cannot take goes to the electrolyser, as far as the tank has room.
    converted_kw =
        std::min({std::max(converted_kw, balance.surplus_kw - battery_room_kw),
                  (tank_room_kg + balance.demand_kg) / conversion.electrolyser_kg_per_kwh,
                  design[kElectrolyser]});

    DispatchHour hour{.electrolyser_kw = std::max(0.0, converted_kw),
                      .fuel_cell_kw = std::max(0.0, -converted_kw),
                      .battery_kw = std::min(balance.to_battery_kw(converted_kw), battery_room_kw),
                      .tank_kg_per_h = balance.to_tank_kg(converted_kw)};
    hour.curtailed_kw = balance.to_battery_kw(converted_kw) - hour.battery_kw;
    hour.battery_kwh = battery_kwh += battery.gain(hour.battery_kw);
    hour.tank_kg = tank_kg += tank.gain(hour.tank_kg_per_h);
    hours.push_back(hour);
  }
  return hours;
}

}  // namespace ballast::models::planning
