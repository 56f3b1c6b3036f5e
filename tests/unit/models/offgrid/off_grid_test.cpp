#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/models/components/generation/power_curve.h"
#include "ballast/models/offgrid/equipment.h"
#include "ballast/models/offgrid/network.h"
#include "ballast/models/scenarios/scenario_site.h"
#include "support/paths.h"
#include "support/sandbox.h"
#include "unit/models/simulation.h"

namespace ballast::models::offgrid {
namespace {

constexpr CellSheet kSheet{
    .capacity_ah = 600, .cycles = 1415, .float_life_years = 10, .min_soc = 0.1};

struct Lifetime {
  double years = 0;
  double cycles = 0;
};

/// Discharges at the 10-hour current to `depth`, rests there, and charges until full.
Lifetime cycle_to_death(const CellSheet& sheet, double depth, double celsius, int rest_hours = 0) {
  LeadAcidCell cell(sheet, {});
  const Warmth warmth(celsius);
  Lifetime life;
  double hours = 0;
  while (cell.capacity() >= 0.8) {
    for (int hour = 0; hour < std::lround(10 * depth); ++hour, ++hours) {
      cell.discharge(0.2, warmth);
      life.cycles -= cell.current();
    }
    for (int hour = 0; hour < rest_hours; ++hour, ++hours) cell.charge(0, warmth);
    for (int hour = 0; hour < 16; ++hour, ++hours) cell.charge(0.25, warmth);
    cell.age();
  }
  life.years = hours / kHoursPerYear;
  return life;
}

double float_life(double celsius, double sheet_years = 10) {
  CellSheet sheet = kSheet;
  sheet.float_life_years = sheet_years;
  LeadAcidCell cell(sheet, {});
  const Warmth warmth(celsius);
  double days = 0;
  for (; cell.capacity() >= 0.8; ++days) {
    for (int hour = 0; hour < 24; ++hour) cell.charge(1, warmth);
    cell.age();
  }
  return days / 365;
}

TEST(LeadAcid, FloatLifeIsTheDataSheetsAndHalvesWithFifteenKelvin) {
  EXPECT_NEAR(float_life(25), 10, 0.4);
  EXPECT_NEAR(float_life(25, 12), 12, 0.5);
  EXPECT_NEAR(float_life(40), 5, 0.2);
}

TEST(LeadAcid, CycleLifeIsNearTheDataSheets) {
  for (const double cycles : {363, 513, 1415}) {
    CellSheet sheet = kSheet;
    sheet.cycles = cycles;
    const double share = cycle_to_death(sheet, 0.7, 25).cycles / cycles;
    EXPECT_NEAR(share, 1, 0.15) << cycles;
  }
}

TEST(LeadAcid, HeatDepthAndTimeAtLowChargeEachShortenTheLife) {
  const Lifetime usual = cycle_to_death(kSheet, 0.5, 25);
  EXPECT_LT(cycle_to_death(kSheet, 0.5, 40).years, 0.85 * usual.years);
  EXPECT_LT(cycle_to_death(kSheet, 0.8, 25).years, 0.85 * usual.years);
  EXPECT_GT(cycle_to_death(kSheet, 0.2, 25).years, 1.15 * usual.years);
  // Days at a low charge make the next discharge wear more than the same days at a high one.
  const auto wear_after_waiting = [](bool waits_low) {
    LeadAcidCell cell(kSheet, {});
    const Warmth warmth(25);
    for (int step = 0; step < 7; ++step) {
      for (int hour = 0; hour < 200 && step == (waits_low ? 5 : 0); ++hour) cell.charge(0, warmth);
      cell.discharge(0.2, warmth);
    }
    return cell.weighted_cycles();
  };
  EXPECT_GT(wear_after_waiting(true), 1.1 * wear_after_waiting(false));
}

// By (16), a charge that ends at 0.95 counts as one, and by (15) that raises the factor of time by
// exp(1 / 10.8), however shallow the cycles are.
TEST(LeadAcid, AnIncompleteChargeCountsWithoutAFallBelowNinetyPercent) {
  const auto wear_of_last_hour = [](int incomplete_charges) {
    LeadAcidCell cell(kSheet, {}, 0.94);
    const Warmth warmth(25);
    double before = 0;
    for (int cycle = 0; cycle < 30; ++cycle) {
      cell.charge(cycle >= 30 - incomplete_charges || cycle == 0 ? 0.0216 : 0, warmth);
      before = cell.weighted_cycles();
      if (cell.soc() > 0.945 || cycle == 29) cell.discharge(0.0205, warmth);
    }
    EXPECT_GT(cell.soc(), 0.9);
    return (cell.weighted_cycles() - before) / -cell.current() - 1;
  };
  EXPECT_GT(wear_of_last_hour(25), 3 * wear_of_last_hour(1));
}

TEST(OffGridLife, RisesSmoothlyWithTheBankAndIsShortIfItIsNeverCharged) {
  const test::Simulation model(
      "off-grid", {{"weather", test::source_path("examples/off-grid/manicaland.csv")}});
  for (const double full_soc : {0.99, 0.9999}) {
    const auto life = [&](double cell_ah) {
      return model.run({{"panels", 3},
                        {"turbines", 0},
                        {"tilt", 20},
                        {"cell_ah", cell_ah},
                        {"full_soc", full_soc}})["battery_life"];
    };
    for (int cell_ah = 500; cell_ah < 1300; cell_ah += 100)
      EXPECT_NEAR(life(cell_ah + 100) / life(cell_ah), 1.02, full_soc == 0.99 ? 0.03 : 0.2)
          << cell_ah;
  }
  // At 0.2% a day, a full cell runs flat in 500 days.
  EXPECT_NEAR(model.run({{"panels", 0}, {"turbines", 0}})["battery_life"], 500.0 / 365, 0.01);
}

// Equation 4 when full: U = 2.1 - 0.699 I, so 0.1 C10 gives 2.0301 V.
TEST(LeadAcid, VoltageFollowsShepherdAndStaysWithinTheControllersLimit) {
  LeadAcidCell cell(kSheet, {});
  const Warmth warmth(25);
  cell.discharge(0.20301, warmth);
  EXPECT_NEAR(cell.volts(), 2.0301, 1e-9);
  EXPECT_NEAR(cell.soc(), 0.9, 1e-9);
  EXPECT_NEAR(cell.charge(10, warmth), 2.4 * (2.4 - 2.0924) / (0.42 * (1 + 0.888 * 0.9 / 0.101)),
              1e-6);
}

class OffGridPlant : public testing::Test {
 protected:
  Operation run(Trace* trace = nullptr) const {
    return operate(plant, {sun, std::vector(kHoursPerYear, 0.0), load, warmth}, 1, trace);
  }

  std::vector<double> sun = std::vector(kHoursPerYear, 0.0);
  std::vector<double> load = std::vector(kHoursPerYear, 0.5);
  std::vector<Warmth> warmth = std::vector(kHoursPerYear, Warmth(25));
  Plant plant{.cell = kSheet, .inverter = {1, 0.02, 1.05}};
};

TEST_F(OffGridPlant, TheInvertersLossesAndTheFuelCurveAreAsWorkedByHand) {
  std::ranges::fill(sun, 0.44);
  plant.pv_kw = 1;
  EXPECT_NEAR(run().unreliability(), 1 - (0.44 - 0.02) / 1.05 / 0.5, 1e-9);
  plant.generator = {3, 1.5, 0.2, 0.5};
  const Operation year = run();
  EXPECT_EQ(year.unserved_kwh, 0);
  EXPECT_EQ(year.generator_hours, 8760);
  EXPECT_NEAR(year.fuel_litres, 8760 * (0.2 * 3 + 0.5 * 1.5), 1e-6);
}

TEST_F(OffGridPlant, EveryHourBalancesWithinTheLimitsUnderBothDispatches) {
  for (std::size_t t = 0; t < sun.size(); ++t)
    sun[t] = std::max(0.0, std::sin(t * 0.2618) * std::cos(t * 0.01));
  plant.pv_kw = 3;
  plant.cells = 12;
  std::vector<double> hours_run;
  for (const double stop_soc : {0.0, 0.8}) {
    plant.generator = {2, 0.6, 0.2, 0.5, stop_soc};
    Trace trace;
    hours_run.push_back(run(&trace).generator_hours);
    for (std::size_t t = 0; t < kHoursPerYear; ++t) {
      const auto at = [&](const char* name) {
        return trace.series[std::ranges::find(trace.names, name) - trace.names.begin()][t];
      };
      const double lost =
          at("pv_kw") + at("generator_kw") - at("load_kw") - at("to_battery_kw") - at("surplus_kw");
      ASSERT_GE(lost, -1e-9) << t;
      ASSERT_LE(lost, 0.02 + 0.05 + 1e-9) << t;
      ASSERT_EQ(at("unserved_kw"), 0);
      ASSERT_GE(at("soc"), 0.1 - 1e-9);
      ASSERT_LE(std::abs(at("cell_amperes")), 120 + 1e-6);
      ASSERT_TRUE(at("generator_kw") == 0 || at("generator_kw") >= 0.6 - 1e-9);
    }
  }
  EXPECT_LT(hours_run[1], hours_run[0]);
}

// Without interest, each part costs its price for every life that 40 years use up.
TEST(OffGridCosts, AddUpAsWorkedByHand) {
  std::vector<InputSpec> specs;
  InputRow defaults(specs);
  Equipment equipment = read_equipment(defaults);
  equipment.finance.real_rate = 0;
  equipment.generator.max_kw = 3;
  equipment.generator_set.price.capex = equipment.generator_set.price.replacement = 6000;
  const Costs costs =
      costs_of(equipment, equipment.plant(0.25),
               {.fuel_litres = 100, .generator_hours = 75, .battery_life_years = 5});
  EXPECT_NEAR(costs.batteries, 8 * 12 * 167.52, 1e-6);
  EXPECT_NEAR(costs.net_present,
              costs.batteries + 1.6 * 6 * 143.37 + 5615.72 * (2 + 40 * 0.02) +
                  4 * (3.33 * 200 + 0.25 * 800) + 4 * 6000 + 40 * (75 * 0.25 + 100 * 1.641),
              1e-6);
}

TEST(Network, LearnsASmoothFunctionThatItHasOnlySeenPointsOf) {
  std::vector<Example> examples;
  for (int i = 0; i < 150; ++i) {
    const double x = std::sin(i * i), y = 100 * std::cos(i * 0.77);
    examples.push_back({{x, y}, std::sin(2 * x) * y / 100});
  }
  const std::span all(examples);
  const Network network(all.first(110), all.subspan(110, 20), 8, 60);
  for (const Example& unseen : std::span(examples).last(20)) {
    EXPECT_NEAR(network(unseen.features), unseen.target, 0.03);
  }
}

class Scenarios : public testing::Test {
 protected:
  Scenarios() {
    std::vector<InputSpec> specs;
    InputRow defaults(specs);
    inputs = read_scenario(defaults);
  }

  std::vector<double> series(std::vector<double> Scenario::*which, std::uint32_t number) {
    inputs.number = number;
    return site.scenario(inputs).*which;
  }

  /// The mean over 30 scenarios. The autocorrelation is of the hours around noon.
  ForecastError error_of(std::vector<double> Scenario::*which) {
    const std::vector<double> typical = series(which, 0);
    double sum = 0, squares = 0, products = 0, noon_sum = 0, noon_squares = 0;
    for (std::uint32_t number = 1; number <= 30; ++number) {
      std::vector<double> error = series(which, number);
      for (std::size_t t = 0; t < error.size(); ++t) {
        error[t] = typical[t] - error[t];
        sum += error[t];
        squares += error[t] * error[t];
        if (t % 24 != 12) continue;
        products += error[t] * error[t - 1];
        noon_sum += error[t];
        noon_squares += (error[t] * error[t] + error[t - 1] * error[t - 1]) / 2;
      }
    }
    const double offset = noon_sum * noon_sum / (30 * 365);
    return {sum / (30 * 8760), std::sqrt(squares / (30 * 8760)),
            (products - offset) / (noon_squares - offset)};
  }

  ScenarioSite site{{}, {}};
  ScenarioInputs inputs;
};

TEST_F(Scenarios, HaveTheErrorAndTheAutocorrelationAskedFor) {
  for (const auto& [pv, wind] :
       {std::pair<ForecastError, ForecastError>{{0.0071, 0.1398, 0.8}, {0.0169, 0.215, 0.9}},
        {{-0.01, 0.04, 0.5}, {0, 0.05, 0.3}}}) {
    inputs.pv_error = pv;
    inputs.wind_error = wind;
    for (const auto& [wanted, found] : {std::pair(pv, error_of(&Scenario::pv_per_kw)),
                                        std::pair(wind, error_of(&Scenario::wind_per_kw))}) {
      EXPECT_NEAR(found.bias, wanted.bias, 0.03 * wanted.rms);
      EXPECT_NEAR(found.rms, wanted.rms, 0.03 * wanted.rms);
      EXPECT_NEAR(found.autocorrelation, wanted.autocorrelation, 0.04);
    }
  }
}

TEST_F(Scenarios, RepeatByNumberAndAreDarkAtMidnightByEitherMethod) {
  for (const auto method : {ScenarioMethod::calibrated, ScenarioMethod::published}) {
    inputs.method = method;
    const std::vector<double> first = series(&Scenario::pv_per_kw, 7);
    EXPECT_NE(series(&Scenario::pv_per_kw, 8), first);
    EXPECT_EQ(series(&Scenario::pv_per_kw, 7), first);
    EXPECT_GE(std::ranges::min(first), 0);
    for (std::size_t t = 0; t < first.size(); t += 24) ASSERT_EQ(first[t], 0);
    EXPECT_LE(std::ranges::max(series(&Scenario::wind_per_kw, 7)), 1);
  }
}

TEST_F(Scenarios, ThePublishedMethodKeepsTheTypicalYearsMean) {
  inputs.method = ScenarioMethod::published;
  EXPECT_NEAR(error_of(&Scenario::wind_per_kw).bias, 0, 0.002);
}

TEST_F(Scenarios, SayWhenASiteIsTooCalmForTheErrorAskedFor) {
  inputs.turbine.wind_scale = 0.6;
  inputs.number = 1;
  const double reached = site.scenario(inputs).wind_rms_error;
  EXPECT_THAT(unreached_error(inputs, "wind", reached), testing::HasSubstr("wind_error is 0.215"));
  EXPECT_NEAR(error_of(&Scenario::wind_per_kw).rms, reached, 0.02);
}

TEST(Appliances, StartOnceADayAtEveryHourOfTheirWindow) {
  const std::vector<double> load = appliance_load({{2, 500, 23, 1}}, 300, 1);
  std::array<double, 24> kwh{};
  for (std::size_t t = 0; t < load.size(); ++t) kwh[t % 24] += load[t];
  EXPECT_EQ(std::reduce(kwh.begin(), kwh.end()), 300);
  for (std::size_t hour = 0; hour < 24; ++hour) {
    const double starts = hour == 22 || hour == 1 ? 1 : hour == 23 || hour == 0 ? 2 : 0;
    EXPECT_NEAR(kwh[hour], 50 * starts, starts > 0 ? 15 : 0) << hour;
  }
}

TEST(PowerCurves, AreReadFromATestReportsColumns) {
  const test::Sandbox box;
  const auto read = [&](const char* text) {
    return read_power_curves(box.write("curve.csv", text), {});
  };
  const std::vector<PowerCurve> curves = read(
      "Wind Speed [km/h],Power [W],Cp [-],Other "
      "[%]\n3.6,-9,0,0\n18,500,0.3,\n36,2000,0.3,80\n54,1500,0.1,100\n");
  ASSERT_EQ(curves.size(), 2);
  EXPECT_EQ(curves[0].peak_kw, 2);
  for (const auto& [speed, share] :
       {std::pair{0.5, 0.0}, {1, 0}, {7.5, 0.625}, {19, 0.75}, {21, 0}})
    EXPECT_NEAR(curves[0].output(speed, 20), share, 1e-9) << speed;
  EXPECT_EQ(curves[1].peak_kw, std::nullopt);
  EXPECT_NEAR(curves[1].output(5.5, 20), 0.4, 1e-9);
  EXPECT_EQ(read("Wind Speed [m/s];Power [-];Cp [-]\n3;0;0\n9;0,5;0,4\n").at(0).output(6, 20),
            0.25);

  for (const auto& [text, message] :
       {std::pair{"speed,power\n1,0\n9,1\n", "curve.csv:1: no column has a unit of power"},
        {"speed,power (kW)\n9,1\n1,0\n", "curve.csv:3: the speeds must rise"},
        {"speed,power (kW)\n1,0\n9,0\n", "is no curve"},
        {"a,power (kW)\n1,0\n9,1\n", "no column has the speeds"}})
    EXPECT_THAT(test::error_of([&, text = text] { read(text); }), testing::HasSubstr(message));
}

TEST(PowerCurves, GiveATurbineItsOwnPowerOrShapeItsRating) {
  const test::Sandbox box;
  const test::Simulation model(
      "off-grid",
      {{"power_curves", box.write("curves.csv", "speed,a (kW),b (%)\n0,0.3,50\n99,0.3,50\n")}});
  EXPECT_NEAR(model.trace({{"turbines", 2}})["wind_kw"][0], 0.6, 1e-12);
  EXPECT_NEAR(model.trace({{"turbine_curve", 2}, {"turbine_watts", 900}})["wind_kw"][0], 0.45,
              1e-12);
  EXPECT_THAT(test::error_of([&] {
                model.run({{"turbine_curve", 3}});
              }),
              testing::HasSubstr("this file has 2 curves"));
}

}  // namespace
}  // namespace ballast::models::offgrid
