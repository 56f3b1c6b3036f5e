#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/lanes/kernels.h"
#include "unit/models/simulation.h"

namespace ballast::models {
namespace {

using test::Named;
using test::Series;
using test::Simulation;
using test::total;
using test::with;

constexpr std::array kHourlySystems{"pv-battery-hydrogen", "pv-electrolyser", "refuelling-station",
                                    "pv-heat-pump"};

void for_random_cases(int cases, const std::function<void()>& property) {
  rc::detail::TestParams parameters{.seed = 1, .maxSuccess = cases, .disableShrinking = true};
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

int random_below(int end) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); }

bool is_size(const InputSpec& input) {
  return input.name.ends_with("_kw") || input.name.ends_with("_kwh") ||
         input.name.ends_with("_litres");
}

/// Sizes of a sensible order, now and then 0; other inputs anywhere in their range, ends included.
Named random_point(const SystemSpec& spec, bool same_exposure = false) {
  Named point;
  for (const InputSpec& input : spec.inputs) {
    double& value = point[input.name] = input.default_value;
    const double share = std::clamp(random_below(1200) / 1000.0 - 0.1, 0.0, 1.0);
    if (same_exposure && (input.name == "site" || input.name == "tilt" || input.name == "azimuth"))
      continue;
    if (input.name == "grid_charging") continue;  // It needs a file: see market_test.cpp.
    if (is_size(input)) {
      const double unit = input.name.ends_with("_kw") ? 1 : input.name == "battery_kwh" ? 2 : 50;
      value = share * 8 * unit * (spec.name == "refuelling-station" ? 1000 : 1);
    } else if (input.max <= 1e5 && random_below(3) == 0) {
      value = std::lerp(input.min, input.max, share);
      if (input.integer) value = std::round(value);
    }
  }
  return point;
}

/// The largest hourly difference between what comes in and what goes out or into `store`.
double imbalance(Series& trace, const std::vector<std::string>& in,
                 const std::vector<std::string>& out, const std::string& store = "",
                 double start = 0) {
  std::vector<double> net(8760);
  for (const auto& [names, sign] : {std::pair(&in, 1.0), std::pair(&out, -1.0)}) {
    for (const std::string& name : *names) {
      const std::vector<double>& series = trace.at(name);
      for (std::size_t hour = 0; hour < net.size(); ++hour) net[hour] += sign * series[hour];
    }
  }
  if (!store.empty()) {
    const std::vector<double>& level = trace.at(store);
    for (std::size_t hour = 0; hour < net.size(); ++hour)
      net[hour] -= level[hour] - (hour > 0 ? level[hour - 1] : start);
  }
  return std::max(std::ranges::max(net), -std::ranges::min(net));
}

void assert_within(const std::vector<double>& series, double low, double high) {
  RC_ASSERT(std::ranges::min(series) >= low - 1e-9);
  RC_ASSERT(std::ranges::max(series) <= high + 1e-9);
}

/// No flow or loss is negative, so no converter makes energy.
void assert_flows_are_positive(const Series& trace) {
  for (const auto& [name, series] : trace) {
    RC_LOG() << name << ' ';
    if (name != "temperature_c") assert_within(series, 0, 1e9);
  }
}

void assert_battery_is_sound(Series& trace, Named& point) {
  const std::vector<double>& stored = trace.at("battery_kwh");
  const std::vector<double>& charge = trace.at("battery_charge_kw");
  const std::vector<double>& discharge = trace.at("battery_discharge_kw");
  // Its capacity is the mean over its life, which is at least 90% of the new one.
  assert_within(stored, 0.9 * point["battery_min_soc"] * point["battery_kwh"],
                point["battery_kwh"]);
  const double one_way = std::sqrt(point["battery_efficiency"]);
  std::vector<double> leak(stored.size());
  for (std::size_t hour = 1; hour < stored.size(); ++hour)
    leak[hour] =
        stored[hour - 1] + charge[hour] * one_way - discharge[hour] / one_way - stored[hour];
  assert_within(leak, 0, point["battery_self_discharge"] / 24 * point["battery_kwh"]);
}

TEST(Systems, DwellingBalancesEveryHour) {
  const Simulation dwelling("pv-battery-hydrogen");
  for_random_cases(25, [&] {
    Named point = random_point(dwelling.spec);
    Series trace = dwelling.trace(point);
    assert_flows_are_positive(trace);
    RC_ASSERT(imbalance(trace, {"pv_kw", "import_kw", "battery_discharge_kw", "fuel_cell_kw"},
                        {"load_kw", "export_kw", "battery_charge_kw", "electrolyser_kw",
                         "converter_loss_kw"}) < 1e-9);
    const double floor = point["tank_kwh"] * point["tank_min_level"];
    RC_ASSERT(imbalance(trace, {"hydrogen_made_kw"}, {"hydrogen_used_kw"}, "tank_kwh", floor) <
              1e-9);
    assert_within(trace["tank_kwh"], floor, point["tank_kwh"]);
    assert_within(trace["electrolyser_kw"], 0, point["electrolyser_kw"]);
    assert_within(trace["fuel_cell_kw"], 0, point["fuel_cell_kw"]);
    assert_battery_is_sound(trace, point);
    RC_ASSERT(total(trace["hydrogen_made_kw"]) <= total(trace["electrolyser_kw"]));
    RC_ASSERT(total(trace["fuel_cell_kw"]) <= total(trace["hydrogen_used_kw"]));
    const double ssr = 1 - total(trace["import_kw"]) / total(trace["load_kw"]);
    RC_ASSERT(dwelling.run(point)["ssr"] == ssr);
  });
}

TEST(Systems, StationBalancesEveryHour) {
  const Simulation station("refuelling-station");
  for_random_cases(25, [&] {
    Named point = random_point(station.spec);
    Series trace = station.trace(point);
    assert_flows_are_positive(trace);
    RC_ASSERT(imbalance(trace, {"pv_kw", "wind_kw", "import_kw"},
                        {"surplus_kw", "electrolyser_kw", "compressor_kw", "cooling_kw",
                         "converter_loss_kw"}) < 1e-7);
    const double floor = point["tank_kwh"] * point["tank_min_level"];
    RC_ASSERT(imbalance(trace, {"hydrogen_made_kw", "hydrogen_delivered_kw"}, {"hydrogen_used_kw"},
                        "tank_kwh", floor) < 1e-7);
    assert_within(trace["tank_kwh"], floor, point["tank_kwh"]);
    const double driven = 40 * point["hydrogen_share"] * point["daily_distance"] * 365;
    RC_ASSERT(std::abs(total(trace["hydrogen_used_kw"]) -
                       driven * point["hydrogen_bus_consumption"]) <= 1e-9 * driven);
  });
}

TEST(Systems, HeatedDwellingBalancesEveryHour) {
  const Simulation dwelling("pv-heat-pump");
  for_random_cases(25, [&] {
    Named point = random_point(dwelling.spec);
    Series trace = dwelling.trace(point);
    assert_flows_are_positive(trace);
    RC_ASSERT(imbalance(trace, {"pv_kw", "import_kw", "battery_discharge_kw"},
                        {"load_kw", "export_kw", "battery_charge_kw", "heat_pump_kw", "heater_kw",
                         "converter_loss_kw"}) < 1e-9);
    RC_ASSERT(imbalance(trace, {"heat_pump_heat_kw", "heater_heat_kw", "boiler_heat_kw"},
                        {"heat_demand_kw", "store_loss_kw"}, "store_kwh") < 1e-9);
    assert_within(trace["store_kwh"], 0, point["store_litres"] * 4186 * 10 / 3.6e6);
    assert_within(trace["heat_pump_heat_kw"], 0, point["heat_pump_kw"]);
    assert_battery_is_sound(trace, point);
  });
}

TEST(Systems, ElectrolyserTakesNoMoreThanTheArrayGives) {
  const Simulation plant("pv-electrolyser");
  for_random_cases(25, [&] {
    const Named point = random_point(plant.spec);
    Series trace = plant.trace(point);
    assert_flows_are_positive(trace);
    // No cell works below its reversible voltage, which is 1.17 V at the hottest.
    RC_ASSERT(total(trace["hydrogen_made_kw"]) <= total(trace["electrolyser_kw"]) * 1.253 / 1.16);
    RC_ASSERT(std::abs(plant.run(point)["hydrogen"] * 33.33 - total(trace["hydrogen_made_kw"])) <
              1e-6);
  });
}

TEST(Systems, ResultIsTheSameAloneInAnyBatchAndOnAnyInstructionSet) {
  for (const char* name : kHourlySystems) {
    const Simulation simulation(name);
    for_random_cases(4, [&] {
      std::vector<double> rows, alone;
      for (int count = 1 + random_below(40); count > 0; --count) {
        const auto row = simulation.row(random_point(simulation.spec, random_below(8) > 0));
        const auto outputs = simulation.run_rows(row);
        rows.insert(rows.end(), row.begin(), row.end());
        alone.insert(alone.end(), outputs.begin(), outputs.end());
      }
      RC_ASSERT(std::ranges::all_of(alone, [](double value) { return std::isfinite(value); }));
      for (const std::string& set : instruction_sets()) {
        use_instruction_set(set);
        const bool same = simulation.run_rows(rows, 1 + random_below(3)) == alone;
        use_instruction_set(instruction_sets().front());
        RC_LOG() << name << ' ' << set << '\n';
        RC_ASSERT(same);
      }
    });
  }
}

TEST(Systems, SizeZeroRemovesAComponent) {
  for (const char* name : kHourlySystems) {
    const Simulation simulation(name);
    for (const InputSpec& size : simulation.spec.inputs) {
      if (!is_size(size) || size.name == "converter_kw") continue;
      const std::string prefix = size.name.substr(0, size.name.rfind('_') + 1);
      for_random_cases(2, [&] {
        Named point = with(random_point(simulation.spec, true), {{size.name, 0}});
        const Named without = simulation.run(point);
        for (const auto& [input, value] : random_point(simulation.spec)) {
          if (input.starts_with(prefix) && input != size.name)
            point[input] = input.ends_with("_capex") ? 1e6 : value;
        }
        RC_LOG() << name << ' ' << size.name;
        RC_ASSERT(simulation.run(point) == without);
      });
    }
  }
}

TEST(Systems, DwellingWithNothingPaysTheRetailPrice) {
  Named outputs = Simulation("pv-battery-hydrogen").run({{"pv_kw", 0}});
  EXPECT_NEAR(outputs["lcoe"], (71.5 + 20) / 0.3, 1e-9);
  EXPECT_EQ(outputs["ssr"], 0);
  EXPECT_NEAR(outputs["carbon_intensity"], 160, 1e-9);
  EXPECT_NEAR(outputs["load_energy"], 4000, 1e-6);
}

TEST(Systems, CommunityOfLikeDwellingsHasTheCostOfOne) {
  const Simulation model("pv-battery-hydrogen");
  Named sizes{{"pv_kw", 6},          {"battery_kwh", 3}, {"electrolyser_kw", 0.7},
              {"fuel_cell_kw", 0.2}, {"tank_kwh", 7},    {"load_scale", 1}};
  Named one = model.run(sizes);
  for (auto& [name, value] : sizes) value *= 2500;
  EXPECT_NEAR(model.run(sizes)["lcoe"], one["lcoe"], 1e-6);
  EXPECT_GT(one["fuel_cell_hours"], 500);
}

TEST(Systems, DieselFleetHasTheThesisCostAndEmissions) {
  Named outputs =
      Simulation("refuelling-station")
          .run({{"hydrogen_share", 0}, {"pv_kw", 0}, {"electrolyser_kw", 0}, {"tank_kwh", 0}});
  EXPECT_NEAR(outputs["lcod"], 1.24, 0.01);
  EXPECT_NEAR(outputs["carbon_intensity"], 1.33, 0.01);
}

TEST(Systems, StationChillsOnlyAbove350Bar) {
  const Simulation station("refuelling-station");
  EXPECT_EQ(total(station.trace()["cooling_kw"]), 0);
  Series trace = station.trace({{"dispensing_pressure", 700}});
  // 14.4 kJ/(kg K) over some 50 K is 0.2 kWh/kg.
  EXPECT_NEAR(total(trace["cooling_kw"]) / total(trace["hydrogen_used_kw"]) * 33.33, 0.2, 0.02);
}

TEST(Systems, BatteryRunsTheHeatPumpOnlyWithSupport) {
  const Simulation dwelling("pv-heat-pump");
  const Named design{{"pv_kw", 8}, {"battery_kwh", 12}, {"converter_loss_scale", 0}};
  for (const double support : {0, 1}) {
    Series trace = dwelling.trace(with(design, {{"battery_support", support}}));
    double beyond_load = 0;
    for (std::size_t hour = 0; hour < 8760; ++hour)
      beyond_load =
          std::max(beyond_load, trace["battery_discharge_kw"][hour] - trace["load_kw"][hour]);
    EXPECT_EQ(beyond_load > 1e-9, support == 1);
  }
}

TEST(Systems, BoilerBurnsTheHeatDemandOverItsEfficiency) {
  Named outputs =
      Simulation("pv-heat-pump").run({{"heating", 1}, {"heat_demand", 9}, {"pv_kw", 0}});
  EXPECT_NEAR(outputs["gas_energy"], 10000, 1e-6);
  EXPECT_NEAR(outputs["grid_import"], 4000, 1e-6);
}

}  // namespace
}  // namespace ballast::models
