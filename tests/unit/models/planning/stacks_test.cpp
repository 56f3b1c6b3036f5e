#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "ballast/models/planning/stack_schedule.h"
#include "ballast/models/planning/steady_supply.h"
#include "ballast/models/programs/solvers.h"
#include "ballast/models/scenarios/gaussian.h"

namespace ballast::models::planning {
namespace {

/// Years of PV power in kW, whose cloudiness has an hourly correlation of 0.8.
std::vector<double> cloudy_years(std::size_t years) {
  GaussianSeries clouds(1, 9, 0.8);
  std::vector<double> pv_kw;
  for (std::size_t t = 0; t < years * kHoursPerYear; ++t) {
    const double sun = -std::cos(2 * std::numbers::pi * (t % kHoursPerDay + 0.5) / kHoursPerDay);
    pv_kw.push_back(std::max(0.0, 100 * sun) * (0.2 + 0.8 * normal_cdf(clouds.next())));
  }
  return pv_kw;
}

/// Its batteries hold so little that the chance constraints decide most hours.
StackPlant tight_plant() {
  return {.stacks = {{kElectrolyser, 100, 0.1},
                     {kBattery, 12, 0.02},
                     {kBattery, 6, 0.01},
                     {kTank, 1000, 0.01}},
          .conversion = {0.02, 0.05, {0.95, 0.1, 0.9}, {0.95, 0, 1}},
          .hydrogen_value_per_kg = 10,
          .shortfall_cost_per_kwh = 100};
}

std::vector<bool> switched_on(const HourPlan& plan) {
  std::vector<bool> on;
  for (const StackOrder& order : plan.orders) on.push_back(order.on);
  return on;
}

TEST(IntegerProgram, SolvesAKnapsackAndWritesItOut) {
  Program program;
  Program::Row weight{"weight", {}, Program::Relation::at_most, 10};
  for (const auto& [name, kg, worth] : {std::tuple("a", 6.0, 7.0), {"b", 5, 5}, {"c", 5, 5}}) {
    weight.terms.push_back({program.add_column({name, -worth, 0, 1, true}), kg});
  }
  program.add_row(weight);
  const IntegerSolution solution = solve_integer(program, kUnbounded);
  EXPECT_TRUE(solution.complete);
  EXPECT_THAT(solution.values, testing::Pointwise(testing::DoubleNear(1e-9), {0.0, 1.0, 1.0}));
  EXPECT_EQ(lp_format(program),
            "Minimize\n cost: - 7 a - 5 b - 5 c\nSubject To\n weight: + 6 a + 5 b + 5 c <= 10\n"
            "Bounds\n +0 <= a <= +1\n +0 <= b <= +1\n +0 <= c <= +1\nGenerals\n a\n b\n c\nEnd\n");
}

TEST(Sunshine, LearnsTheCorrelationAndItsForecastsAreCalibrated) {
  const Sunshine sunshine(cloudy_years(5), 100);
  EXPECT_NEAR(sunshine.correlation(), 0.8, 0.03);
  constexpr int kDays = 4000;
  const std::vector<double> fresh = sunshine.draw(kDays * kHoursPerDay, 3);
  double below = 0, above = 0, bias = 0;
  for (std::size_t noon = 12; noon < fresh.size(); noon += kHoursPerDay) {
    const Forecast forecast =
        sunshine.forecast(noon, sunshine.sight(noon - 1, fresh[noon - 1]), 0.1);
    below += fresh[noon] < forecast.low;
    above += fresh[noon] > forecast.high;
    bias += fresh[noon] - forecast.mean;
  }
  EXPECT_NEAR(below / kDays, 0.1, 0.015);
  EXPECT_NEAR(above / kDays, 0.1, 0.015);
  EXPECT_NEAR(bias / kDays, 0, 0.7);
}

TEST(StackPlan, SwitchesOnTheCheapestStacksThatSuffice) {
  const StackPlant plant{
      .stacks = {{kFuelCell, 30, 3}, {kFuelCell, 10, 1.5}, {kFuelCell, 10, 1.5}, {kTank, 100, 1}},
      .conversion = {0.02, 0.05},
      .shortfall_cost_per_kwh = 100};
  const auto plan_for = [&](double kw) {
    const HourOutlook outlook{.electricity_kw = kw};
    return StackProgram(plant, std::array{0.0, 0.0, 0.0, 50.0}, {&outlook, 1}, 1).solve(kUnbounded);
  };
  EXPECT_EQ(switched_on(plan_for(0)), (std::vector{false, false, false, false}));
  EXPECT_EQ(switched_on(plan_for(8)), (std::vector{false, true, false, true}));
  EXPECT_EQ(switched_on(plan_for(25)), (std::vector{true, false, false, true}));
  EXPECT_NEAR(plan_for(35).cost, 3 + 1.5 + 1, 1e-6);
  EXPECT_NEAR(plan_for(57).unmet_electricity_kw, 7, 1e-6);
}

TEST(StackPlan, HoldsAtBothEndsOfTheForecastAndNoFurther) {
  const StackPlant plant = tight_plant();
  const std::array levels = {0.0, 6.0, 3.0, 100.0};
  const HourOutlook outlook{{30, 50, 80}, 1, 0.1};
  const HourPlan plan = StackProgram(plant, levels, {&outlook, 1}, 1).solve(kUnbounded);
  const auto under = [&](double kw) { return carry_out(plan, plant, levels, outlook.pv_kw, kw); };
  EXPECT_FALSE(under(30).breaks_limits());
  EXPECT_FALSE(under(80).breaks_limits());
  EXPECT_GT(under(29.9).underflow_kwh, 0);
  EXPECT_GT(under(80.1).overflow_kwh, 0);
}

TEST(StackSchedule, BreaksLimitsUnderFreshSunAtTheStatedRiskAtMost) {
  constexpr std::size_t kHours = 30 * kHoursPerDay;
  const Sunshine sunshine(cloudy_years(3), 100);
  for (const double risk : {0.04, 0.3}) {
    const Course course{sunshine.draw(kHours, 5), std::vector(kHours + 2, 0.3),
                        std::vector(kHours + 2, 0.1)};
    double sunny = 0, broken = 0;
    for (const ScheduledHour& hour :
         schedule_stacks(tight_plant(), {0, 6, 3, 100}, sunshine, course, {2, 1, risk})) {
      sunny += hour.pv_kw.high > 0;
      broken += hour.breaks_limits();
    }
    EXPECT_LE(broken / sunny, risk);
    EXPECT_GT(broken / sunny, risk / 3) << "the limits hardly bind, so this shows nothing";
  }
}

TEST(StackPlan, OutOfTimeGivesAPlanWhoseGapCoversTheOptimum) {
  const std::vector<HourOutlook> outlook(4, {{3, 5, 8}, 1, 0.1});
  const StackProgram program(tight_plant(), std::array{0.0, 6.0, 3.0, 100.0}, outlook, 4);
  const HourPlan best = program.solve(kUnbounded);
  const HourPlan hurried = program.solve(0);
  EXPECT_TRUE(best.optimal);
  EXPECT_EQ(best.gap, 0);
  EXPECT_FALSE(hurried.optimal);
  EXPECT_GE(hurried.cost, best.cost - 1e-9);
  EXPECT_LE(hurried.cost - hurried.gap, best.cost + 1e-9);
}

// The sun gives 100 kW for 4 hours, of which an electrolyser of 50 kW takes half at once. The rest
// passes a battery that keeps 0.9 × 0.9, and serves 20 hours of 1 kW first.
TEST(SteadySupply, LacksWhatADaysBalanceLeavesAsWorkedOnPaper) {
  std::vector<HourOutlook> day(24, {{}, 0, 1});
  for (std::size_t hour = 0; hour < 24; ++hour) {
    day[hour].pv_kw.mean = hour < 4 ? 100 : 0;
    day[hour].electricity_kw = hour < 4 ? 0 : 1;
  }
  const Conversion conversion{0.02, 0.05, {0.9}, {1}};
  const Shortfall lack = steady_shortfall({0, 0, 50, 10, 1000, 100}, conversion, day);
  EXPECT_EQ(lack.electricity_kwh, 0);
  EXPECT_NEAR(lack.hydrogen_kg, 24 - 0.02 * (200 + 200 * 0.81 - 20), 1e-6);
}

}  // namespace
}  // namespace ballast::models::planning
