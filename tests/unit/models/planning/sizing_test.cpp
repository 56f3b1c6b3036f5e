#include "ballast/models/planning/sizing.h"

#include <gmock/gmock.h>

#include <random>

#include "ballast/models/planning/dispatch.h"
#include "ballast/models/planning/unit_costs.h"
#include "ballast/models/programs/solvers.h"

namespace ballast::models::planning {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;

/// A sunny hour and a dark one.
SizingProblem day_and_night() {
  return {.pv_per_kw = {0.5, 0},
          .wind_per_kw = {0, 0},
          .electricity_kw = {1, 4},
          .hydrogen_kg = {1, 1},
          .conversion = {0.02, 0.05, {0.8, 0.1, 0.6}, {0.5, 0, 0.8}},
          .annual_costs = {100, 100, 10, 1000, 20, 30}};
}

/// Steps through the hours with the dispatch's flows, keeping its own account of the stores.
void expect_demands_met(const SizingProblem& problem, const Design& design) {
  constexpr double kSlack = 1e-5;
  const auto& [made, burnt, battery, tank] = problem.conversion;
  double kwh = design[kFirstBatteryLevel];
  double kg = design[kFirstTankLevel];
  for (std::size_t t = 0; const DispatchHour& hour : dispatch(problem, design)) {
    ASSERT_GE(design[kPv] * problem.pv_per_kw[t] + design[kWind] * problem.wind_per_kw[t] +
                  hour.fuel_cell_kw - hour.electrolyser_kw - hour.battery_kw,
              problem.electricity_kw[t] - kSlack);
    ASSERT_NEAR(made * hour.electrolyser_kw - burnt * hour.fuel_cell_kw - hour.tank_kg_per_h,
                problem.hydrogen_kg[t], kSlack);
    ASSERT_LE(hour.electrolyser_kw, design[kElectrolyser] + kSlack);
    ASSERT_LE(hour.fuel_cell_kw, design[kFuelCell] + kSlack);
    kwh += std::min(hour.battery_kw * battery.efficiency, hour.battery_kw / battery.efficiency);
    kg += std::min(hour.tank_kg_per_h * tank.efficiency, hour.tank_kg_per_h / tank.efficiency);
    ASSERT_GE(std::min(kwh, kg), -kSlack);
    ASSERT_LE(kwh, battery.usable() * design[kBattery] + kSlack);
    ASSERT_LE(kg, tank.usable() * design[kTank] + kSlack);
    ++t;
  }
  EXPECT_GE(kwh, design[kFirstBatteryLevel] - kSlack);
  EXPECT_GE(kg, design[kFirstTankLevel] - kSlack);
}

SizingProblem random_problem(std::mt19937_64& random) {
  const auto between = [&](double low, double high) {
    return low + (high - low) * std::ldexp(random(), -64);
  };
  const auto or_else = [&](double value, double rarely) { return random() % 4 ? value : rarely; };
  SizingProblem problem;
  const double hydrogen = or_else(between(0, 0.3), 0);
  for (std::size_t hours = 1 + random() % 60; hours > 0; --hours) {
    problem.pv_per_kw.push_back(std::max(0.0, between(-1, 1)));
    problem.wind_per_kw.push_back(std::max(0.0, between(-2, 1)));
    problem.electricity_kw.push_back(or_else(between(0, 5), 0));
    problem.hydrogen_kg.push_back(between(0, hydrogen));
  }
  problem.conversion = {0.025 * or_else(between(0.4, 1), 1),
                        0.025 / or_else(between(0.4, 1), 1),
                        {or_else(between(0.6, 1), 1), between(0, 0.3), between(0.7, 1)},
                        {or_else(between(0.6, 1), 1), between(0, 0.3), between(0.7, 1)}};
  for (const Unit unit : kUnits) {
    problem.annual_costs[unit] = std::exp(between(0, 6));
    problem.min_sizes[unit] = or_else(0, between(0, 3));
    problem.max_sizes[unit] = problem.min_sizes[unit] + or_else(kUnbounded, between(0, 20));
  }
  return problem;
}

// The night's 4 kWh take 5 from the battery, half of whose size is usable: 10 kWh, charged with
// 6.25. The night's kg takes 2 from the tank (2.5 kg), filled with 4; with the day's own kg that is
// 250 kW of electrolysis. PV supplies 1 + 6.25 + 250 kW at half its size. Making the night's kg
// from the battery instead needs 50 / 0.64 = 78.125 kW by day in place of 200, and wins: the
// battery gives 54 kWh (135 kWh, charged with 84.375), and the electrolyser needs 50 kW.
TEST(Sizing, MatchesACaseWorkedOnPaper) {
  SizingProblem problem = day_and_night();
  const auto sizes = [&] {
    const Design design = least_cost_sizes(problem).design;
    return std::vector(design.begin(), design.begin() + 6);
  };
  EXPECT_THAT(sizes(), Pointwise(DoubleNear(1e-6), {270.75, 0.0, 50.0, 0.0, 135.0, 0.0}));
  EXPECT_NEAR(least_cost_sizes(problem).annual_cost, 27075 + 500 + 2700, 1e-4);
  problem.max_sizes[kBattery] = 10;
  EXPECT_THAT(sizes(), Pointwise(DoubleNear(1e-6), {514.5, 0.0, 250.0, 0.0, 10.0, 2.5}));
}

TEST(Sizing, AgreesWithTheWholeProgramAndItsDispatchMeetsBothDemands) {
  std::mt19937_64 random(1);
  int infeasible = 0;
  int with_fuel_cell = 0;
  for (int i = 0; i < 150; ++i) {
    SCOPED_TRACE(i);
    const SizingProblem problem = random_problem(random);
    Simplex whole(sizing_program(problem));
    const Sizing sizing = least_cost_sizes(problem);
    if (!whole.solve()) {
      ASSERT_EQ(sizing.status, Sizing::Status::infeasible);
      ++infeasible;
      continue;
    }
    ASSERT_EQ(sizing.status, Sizing::Status::optimal);
    ASSERT_NEAR(sizing.annual_cost, whole.cost(), 1e-7 * whole.cost() + 1e-9);
    ASSERT_NO_FATAL_FAILURE(expect_demands_met(problem, sizing.design));
    with_fuel_cell += sizing.design[kFuelCell] > problem.min_sizes[kFuelCell] + 1e-3;
  }
  EXPECT_GT(infeasible, 1);
  EXPECT_GT(with_fuel_cell, 10);
}

TEST(Sizing, ScalesWithTheDemandFromASensorToACountry) {
  for (const double scale : {0.0, 1e-6, 1e7}) {
    SizingProblem problem = day_and_night();
    for (double& demand : problem.electricity_kw) demand *= scale;
    for (double& demand : problem.hydrogen_kg) demand *= scale;
    EXPECT_NEAR(least_cost_sizes(problem).annual_cost, 30275 * scale, 1e-4 * scale);
  }
}

TEST(Sizing, OutOfTimeGivesAdequateSizesAndAGapThatCoversTheOptimum) {
  const Sizing sizing = least_cost_sizes(day_and_night(), 0);
  ASSERT_EQ(sizing.status, Sizing::Status::out_of_time);
  expect_demands_met(day_and_night(), sizing.design);
  EXPECT_GT(sizing.annual_cost, 30275);
  EXPECT_LE(sizing.annual_cost * (1 - sizing.gap), 30275.001);
}

TEST(Sizing, SaysWhichDemandCannotBeMet) {
  const auto with_limits = [](std::initializer_list<std::pair<Unit, double>> limits) {
    SizingProblem problem = day_and_night();
    for (const auto& [unit, size] : limits) problem.max_sizes[unit] = size;
    return unmet_demand(problem);
  };
  EXPECT_EQ(with_limits({}), "");
  EXPECT_EQ(with_limits({{kElectrolyser, 20.1}}),
            "the hydrogen demand cannot be met: the largest sizes allowed could supply 40% of it");
  EXPECT_EQ(
      with_limits({{kBattery, 7.55}, {kFuelCell, 0}}),
      "the electricity demand cannot be met: the largest sizes allowed could supply 75% of it");
  EXPECT_THAT(with_limits({{kPv, 0}}), HasSubstr("neither"));
  EXPECT_THAT(with_limits({{kPv, 260}}), HasSubstr("cannot be met together"));
}

// Over 2 years at 10%, a unit that lasts 1.5 is replaced once, and 2/3 of that life is left.
TEST(UnitCosts, CountReplacementAndSalvage) {
  const Price price{.capex = 100, .opex = 5, .replacement = 90};
  const double recovery = 0.1 * 1.21 / 0.21;
  EXPECT_NEAR(annual_cost(price, 1.5, {{0.1, 2}}), (100 + (90 - 60) / 1.21) * recovery + 5, 1e-9);
  EXPECT_NEAR(annual_cost(price, 1.5, {{0.1, 2}, true}),
              (100 + 90 / std::pow(1.1, 1.5) - 60 / 1.21) * recovery + 5, 1e-9);
  // On for half the time it lasts 3 years, and 1/3 is left.
  EXPECT_NEAR(annual_cost(price, 1.5, {{0.1, 2}}, 0.5), (100 - 30 / 1.21) * recovery + 2.5, 1e-9);
  EXPECT_NEAR(annual_cost(price, 1.5, {{0, 3}}), (100 + 90) / 3.0 + 5, 1e-9);
}

}  // namespace
}  // namespace ballast::models::planning
