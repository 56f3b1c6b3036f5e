#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/components/battery.h"
#include "ballast/models/components/constants.h"
#include "ballast/models/components/dispensing.h"
#include "ballast/models/components/generation/pv.h"
#include "ballast/models/components/generation/wind.h"
#include "ballast/models/components/heat_pump.h"
#include "ballast/models/components/rainflow.h"
#include "ballast/models/components/stack.h"
#include "unit/models/simulation.h"

namespace ballast::models {
namespace {

using test::Named;
using test::Simulation;

/// Where a rising function passes zero.
template <typename Function>
double bisect(double low, double high, Function function) {
  for (int i = 0; i < 60; ++i) (function((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
  return low;
}

TEST(Pv, MatchesPvlibsSingleDiodeModel) {
  // pvlib 0.16.1: calcparams_desoto and max_power_point, over the power at 1000 W/m² and 25 °C.
  const std::vector<std::array<double, 3>> pvlib{
      {2, 5, 0.00178087},  {20, -10, 0.0204686}, {100, 0, 0.104511},   {250, 40, 0.237962},
      {580, 25, 0.584187}, {800, -25, 0.911669}, {1000, 60, 0.901642}, {1200, 10, 1.241}};
  for (const auto& [irradiance, celsius, power] : pvlib)
    EXPECT_NEAR(single_diode_power(irradiance / 1000, celsius) / power, 1, 1e-5) << irradiance;
}

TEST(Pv, HourlyFitFollowsTheSingleDiodeModel) {
  const Simulation dwelling("pv-battery-hydrogen");
  for (const auto& [scale, offset, heating] :
       {std::array{1.0, 0.0, 0.0}, {1.3, 25.0, 30.0}, {0.1, -25.0, 0.0}}) {
    auto trace = dwelling.trace({{"pv_kw", 1},
                                 {"irradiance_scale", scale},
                                 {"temperature_offset", offset},
                                 {"pv_heating", heating}});
    double worst = 0;
    for (std::size_t hour = 0; hour < 8760; hour += 5) {
      const double suns = trace["irradiance_w_per_m2"][hour] / 1000;
      if (suns < 0.001) continue;
      const double exact = single_diode_power(suns, trace["temperature_c"][hour] + heating * suns);
      worst = std::max(worst, std::abs(trace["pv_kw"][hour] / exact - 1));
    }
    EXPECT_LT(worst, 0.002) << scale;
  }
}

TEST(Rainflow, CountsTheExampleOfAstmE1049) {
  for (std::vector<double> history : {std::vector<double>{-2, 1, -3, 5, -1, 3, -4, 4, -2},
                                      {-2, -2, 0, 1, 1, -3, 0, 0, 2, 5, -1, 3, -4, 4, 1, -2, -2}}) {
    std::map<double, double> counts;
    for (const Cycle& cycle : count_cycles(history)) counts[cycle.range] += cycle.count;
    EXPECT_EQ(counts, (std::map<double, double>{{3, 0.5}, {4, 1.5}, {6, 0.5}, {8, 1}, {9, 0.5}}));
  }
}

TEST(Rainflow, FindsNoCycleInAFlatOrEmptyHistory) {
  std::vector<double> flat(5, 0.2);
  EXPECT_TRUE(count_cycles(flat).empty());
  EXPECT_TRUE(count_cycles({}).empty());
}

TEST(Battery, ChargesAboveAndDischargesBelowItsRestingVoltage) {
  EXPECT_DOUBLE_EQ(lead_acid_discharging_volts(1, 0), 2.085);
  EXPECT_GT(lead_acid_charging_volts(0.7, 0.1), lead_acid_charging_volts(0.3, 0.1));
  EXPECT_GT(lead_acid_charging_volts(0.5, 0.1), lead_acid_charging_volts(0.5, 0));
  EXPECT_LT(lead_acid_discharging_volts(0.5, 0.3), lead_acid_discharging_volts(0.5, 0.1));
}

TEST(Battery, KeepsToItsCurrentLimits) {
  auto trace = Simulation("pv-battery-hydrogen")
                   .trace({{"pv_kw", 10}, {"battery_kwh", 1}, {"load_scale", 3}});
  const double capacity = std::ranges::max(trace["battery_kwh"]);
  int charging = 0, discharging = 0;
  for (std::size_t hour = 1; hour < 8760; ++hour) {
    const double soc = std::clamp(trace["battery_kwh"][hour - 1] / capacity, 0.2, 0.999);
    // C/10 and C/3.3, of a bank of 2 V cells.
    const double in = trace["battery_charge_kw"][hour] /
                      (std::min(lead_acid_charging_volts(soc, 0.1), 2.4) / 2 / 10);
    const double out =
        trace["battery_discharge_kw"][hour] / (lead_acid_discharging_volts(soc, 1 / 3.3) / 2 / 3.3);
    ASSERT_LT(std::max(in, out), 1.005) << hour;
    charging += in > 0.995 ? 1 : 0;
    discharging += out > 0.995 ? 1 : 0;
  }
  EXPECT_GT(charging, 500);
  EXPECT_GT(discharging, 100);
}

TEST(Battery, LifeFollowsFromTheCyclesOfItsTrace) {
  const Simulation dwelling("pv-battery-hydrogen");
  const Named inputs{{"pv_kw", 5}, {"battery_kwh", 6}, {"battery_cycles", 600}};
  std::vector<double> stored = dwelling.trace(inputs)["battery_kwh"];
  const double capacity = std::ranges::max(stored);
  double wear = 0;
  for (const Cycle& cycle : count_cycles(stored))
    wear += cycle.count * std::pow(cycle.range / capacity / 0.8, 1.1) / 600;
  EXPECT_NEAR(dwelling.run(inputs)["battery_life"], 1 / wear, 1e-6);
  // With cycles to spare, it lasts until a fifth of its capacity has faded.
  EXPECT_DOUBLE_EQ(dwelling.run(test::with(inputs, {{"battery_cycles", 1e5}}))["battery_life"],
                   0.2 / 0.0375);
}

TEST(Stacks, HaveTheCurvesOfTheThesisAppendixB) {
  EXPECT_NEAR(electrolyser_volts(2, 353, 30), 2.13, 0.03);
  EXPECT_NEAR(electrolyser_volts(0.0005, 353, 30), 1.55, 0.03);
  EXPECT_LT(electrolyser_volts(1, 359, 30), electrolyser_volts(1, 347, 30));
  EXPECT_GT(electrolyser_volts(1, 353, 30), electrolyser_volts(1, 353, 1));
  EXPECT_NEAR(fuel_cell_volts(1.4999, 353, 1), 0.43, 0.03);
  EXPECT_NEAR(fuel_cell_volts(0.002, 353, 1), 1.17, 0.03);
  // The Mark V gives 5 kW from 35 cells of 232 cm².
  EXPECT_NEAR(fuel_cell_volts(1, 353, 1) * 232 * 35, 5000, 200);
}

TEST(Stacks, HourlyFitsFollowTheCurves) {
  auto trace = Simulation("pv-battery-hydrogen")
                   .trace({{"pv_kw", 12},
                           {"electrolyser_kw", 6},
                           {"fuel_cell_kw", 0.7},
                           {"tank_kwh", 1e5},
                           {"electrolyser_degradation", 0},
                           {"fuel_cell_degradation", 0}});
  const auto worst_error = [&](auto volts, double rated_current, double rated_kw,
                               const std::string& power, const std::string& hydrogen) {
    double worst = 0;
    for (std::size_t hour = 3000; hour < 8760; hour += 3) {
      const double kw = trace[power][hour];
      if (kw == 0) continue;
      const double area = rated_kw / (rated_current * volts(rated_current));
      const double current = bisect(0, rated_current * 1.01,
                                    [&](double amps) { return area * amps * volts(amps) - kw; });
      const double exact = area * current * kHydrogenVolts;
      worst = std::max(worst, std::abs(trace[hydrogen][hour] / exact - 1));
    }
    return worst;
  };
  const auto within = [](double most) { return testing::AllOf(testing::Gt(0), testing::Lt(most)); };
  EXPECT_THAT(worst_error([](double i) { return electrolyser_volts(i, 353, 30); }, 2, 6,
                          "electrolyser_kw", "hydrogen_made_kw"),
              within(5e-4));
  EXPECT_THAT(worst_error([](double i) { return fuel_cell_volts(i, 353, 1); }, 1, 0.7,
                          "fuel_cell_kw", "hydrogen_used_kw"),
              within(2e-3));
}

TEST(Stacks, DegradationRaisesTheVoltageWithEachRunningHour) {
  const Simulation plant("pv-electrolyser");
  const Named inputs{{"coupling", 1}, {"electrolyser_kw", 0.5}, {"electrolyser_degradation", 10}};
  auto trace = plant.trace(inputs);
  double hours = 0, checked = 0;
  for (std::size_t hour = 0; hour < 8760; ++hour) {
    if (trace["electrolyser_kw"][hour] == 0.5) {
      ASSERT_NEAR(0.5 / trace["hydrogen_made_kw"][hour] * kHydrogenVolts,
                  electrolyser_volts(2, 353, 30) + 10e-6 * hours, 1e-6);
      ++checked;
    }
    hours += trace["electrolyser_kw"][hour] > 0 ? 1 : 0;
  }
  EXPECT_GT(checked, 1000);
}

TEST(DirectCoupling, WorksWhereTheTwoCurvesMeet) {
  const Simulation plant("pv-electrolyser");
  for (const auto& [cells, strings] :
       {std::array{10.0, 2.0}, {12.0, 30.0}, {4.0, 9.0}, {13.0, 3.0}}) {
    auto trace = plant.trace({{"cells_in_series", cells},
                              {"electrolyser_kw", 0.2 * cells * strings},
                              {"electrolyser_temperature", 333},
                              {"electrolyser_degradation", 0}});
    // Coppitters (2021), (2.34) to (2.53), for one of 72 panels and one cell of 50 cm².
    const double warmth = (1 / 298.15 - 1 / 333.0) / 8.314462618;
    const auto stack_volts = [&, cells = cells, strings = strings](double panel_amps) {
      const double density = 72 * panel_amps / strings / 50;
      return cells *
             (1.5184 - 1.5421e-3 * 333 + 9.523e-5 * 333 * std::log(333) + 9.84e-8 * 333 * 333 +
              kVoltsPerKelvin * 333 * std::log(density / 1e-7 / std::exp(53990 * warmth)) +
              density * 0.0051 / 0.02 / std::exp(18912 * warmth));
    };
    for (std::size_t hour = 0; hour < 8760; hour += 23) {
      const double suns = trace["irradiance_w_per_m2"][hour] / 1000;
      if (suns < 0.001) continue;
      const double warming = trace["temperature_c"][hour] - 25;
      const double thermal = 43.2 * kVoltsPerKelvin * (298.15 + warming);
      const double full = 3.8 * (1 + 0.00065 * warming);
      const double dark = full / std::expm1((21.1 - 0.08 * warming) / thermal);
      const auto panel_volts = [&](double amps) {
        return thermal * std::log1p((suns * full - amps) / dark) -
               amps * (0.575 - 43.2 * kVoltsPerKelvin * 298.15 / 3.8);
      };
      const double amps =
          bisect(1e-12, suns * full, [&](double i) { return stack_volts(i) - panel_volts(i); });
      const bool overloaded = 72 * amps / strings / 50 > 2;
      ASSERT_NEAR(trace["electrolyser_kw"][hour], overloaded ? 0 : 0.072 * amps * stack_volts(amps),
                  1e-3 * suns)
          << cells << " cells, hour " << hour;
      double most = 0;
      for (int i = 700; i < 1000; ++i)
        most = std::max(most, 0.072 * suns * full * i / 1000 * panel_volts(suns * full * i / 1000));
      ASSERT_NEAR(trace["pv_kw"][hour] / most, 1, 1e-3) << hour;
    }
  }
}

TEST(Compressor, TakesTheThesisEnergyForAKilogram) {
  EXPECT_NEAR(compression_kwh_per_kg(353, 20, 440, 0.85), 2.36, 0.005);
}

TEST(HeatPump, HasTheCurvesOfTheThesisAppendixB) {
  EXPECT_NEAR(scroll_efficiency(2.3), 0.71, 0.005);
  EXPECT_GT(scroll_efficiency(2.3), std::max(scroll_efficiency(2.1), scroll_efficiency(2.5)));
  EXPECT_NEAR(scroll_efficiency(6), 0.41, 0.005);
  EXPECT_NEAR(heat_pump_cop(-10) / 1.6, 1, 0.08);
  EXPECT_NEAR(heat_pump_cop(10) / 2.8, 1, 0.08);
  EXPECT_NEAR(heat_pump_cop(25) / 4.4, 1, 0.08);

  auto trace = Simulation("pv-heat-pump").trace({{"temperature_offset", -5}});
  for (std::size_t hour = 0; hour < 8760; hour += 11) {
    ASSERT_NEAR(trace["heat_pump_heat_kw"][hour] / trace["heat_pump_kw"][hour],
                heat_pump_cop(trace["temperature_c"][hour]), 0.01);
  }
}

TEST(Wind, FarmCurveIsTheTurbinesSmoothed) {
  const auto at = [](double speed) { return farm_curve()[std::lround(speed / kWindCurveStep)]; };
  EXPECT_LT(at(1), 0.001);
  EXPECT_GT(at(3), 0.002);  // some turbines are past their cut-in speed
  EXPECT_GT(at(15), 0.9);
  EXPECT_NEAR(at(25), 0.5, 0.03);  // half have cut out
}

TEST(Wind, ReachesTheCapacityFactorThatIsAskedFor) {
  const Simulation station("refuelling-station");
  for (const double factor : {0.05, 0.231, 0.5}) {
    EXPECT_NEAR(
        station.run({{"wind_kw", 1}, {"wind_capacity_factor", factor}})["wind_energy"] / 8760,
        factor, 5e-4);
  }
}

TEST(Ledger, AnnualisesByTheCapitalRecoveryFactor) {
  // Interest tables: 0.080243 at 5% over 20 years; 1 is worth 0.67684 at 8 years, 0.45811 at 16.
  Ledger ledger({.real_rate = 0.05, .years = 20});
  ledger.install(2, {.capex = 1000, .opex = 10, .replacement = 400, .ghg = 50}, 8);
  EXPECT_NEAR(ledger.annual_cost(), 2 * (0.080243 * (1000 + 400 * (0.67684 + 0.45811)) + 10), 0.01);
  EXPECT_DOUBLE_EQ(ledger.annual_emissions(), 2 * 50 * 3 / 20.0);
}

TEST(Ledger, NeedsNoInterestAndReplacesNothingOnTheLastDay) {
  Ledger ledger({.real_rate = 0, .years = 20});
  ledger.install(1, {.capex = 1000, .replacement = 400}, 10);
  EXPECT_DOUBLE_EQ(ledger.annual_cost(), 1400 / 20.0);
}

}  // namespace
}  // namespace ballast::models
