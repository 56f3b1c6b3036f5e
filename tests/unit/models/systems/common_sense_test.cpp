// What anybody would expect of an energy system, whatever its equations.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "unit/models/simulation.h"
#include "unit/models/weather/weather_file.h"

namespace ballast::models {
namespace {

using test::Named;
using test::Simulation;
using test::with;

/// A system in states that between them use all of its parts. The first is the usual one.
struct Subject {
  std::string name;
  std::string cost;
  std::vector<Named> states;
};

const std::vector<Subject>& subjects() {
  static const Named kHydrogen{{"pv_kw", 9},
                               {"battery_kwh", 4},
                               {"electrolyser_kw", 1.5},
                               {"fuel_cell_kw", 0.5},
                               {"tank_kwh", 40},
                               {"battery_cycles", 600},
                               {"fuel_cell_life", 8000},
                               {"electrolyser_life", 8000},
                               {"tilt", 20}};
  static const Named kHeated{{"pv_kw", 6},          {"battery_kwh", 6},      {"heat_pump_kw", 4},
                             {"store_litres", 300}, {"battery_cycles", 600}, {"tilt", 20}};
  static const Named kStation{{"wind_kw", 2000},
                              {"electrolyser_kw", 1500},
                              {"hydrogen_share", 0.8},
                              {"dispensing_pressure", 700},
                              {"electrolyser_life", 20000},
                              {"tilt", 20}};
  static const Named kStacks{
      {"days", 1}, {"horizon", 2}, {"site", 4}, {"tilt", 20}, {"pv_temperature_coefficient", -0.4}};
  static const Named kOffGrid{{"cell_ah", 200}, {"cell_cycles", 300}, {"panels", 4}, {"tilt", 20}};
  static const std::vector<Subject> kAll{
      {"truss", "displacement", {{}}},
      {"pv-battery-hydrogen", "lcoe", {kHydrogen}},
      {"pv-electrolyser",
       "lcoh",
       {{{"coupling", 1}, {"electrolyser_life", 8000}, {"tilt", 20}}, {{"coupling", 0}}}},
      {"refuelling-station", "lcod", {kStation}},
      {"pv-heat-pump", "lcox", {kHeated, with(kHeated, {{"heating", 1}})}},
      {"microgrid-sizing",
       "annual_cost",
       {{{"tilt", 20}, {"wind_scale", 1.3}, {"pv_temperature_coefficient", -0.4}},
        {{"hydrogen_scale", 0}, {"years", 30}, {"battery_capex", 5000}, {"wind_scale", 2.5}}}},
      {"multi-stack",
       "net_cost",
       {with(kStacks, {{"tank_split", 1}, {"years", 30}}),
        with(kStacks, {{"battery_kwh", 40}, {"first_level", 0.01}, {"fuel_cell_kw", 10}})}},
      {"off-grid",
       "npc",
       {kOffGrid, with(kOffGrid, {{"panels", 1},
                                  {"generator_watts", 800},
                                  {"generator_capex", 900},
                                  {"scenario", 1},
                                  {"wind_scale", 2}})}}};
  return kAll;
}

double value_in(const Named& state, const InputSpec& input) {
  return state.contains(input.name) ? state.at(input.name) : input.default_value;
}

/// Other values for an input, the nearest first.
std::vector<double> alternatives(const InputSpec& input, double value) {
  std::vector<double> others{value * 0.5, value * 2, value + 1,   value - 1,
                             input.min,   input.max, value + 1000};
  std::erase_if(others, [&](double other) {
    return other == value || other < input.min || other > std::min(input.max, 1e6) ||
           ((input.integer || !input.choices.empty()) && other != std::floor(other));
  });
  return others;
}

class CommonSense : public testing::TestWithParam<Subject> {
 protected:
  /// Those that some of a system's inputs act on.
  Files optional_files() const {
    const auto hourly = [&](const char* name, const char* heading, double base) {
      return box.write(name, std::string("time,") + heading + '\n' + rows_of([&](const Step& step) {
                               return fmt::format("{},{}", step.iso(),
                                                  base * (1 + step.hour / 4.0));
                             }));
    };
    if (GetParam().name == "off-grid") {
      return {{"load", hourly("load.csv", "load (kW)", 0.04)},
              {"power_curves", box.write("curves.csv", "speed,a (kW),b (kW)\n2,0,0\n10,1,2\n")}};
    }
    if (GetParam().cost != "lcoe" && GetParam().cost != "lcox") return {};
    const std::filesystem::path prices = hourly("prices.csv", "price (EUR/MWh)", 200);
    return {{"import_prices", prices}, {"export_prices", prices}};
  }

  test::Sandbox box;
};

TEST_P(CommonSense, EachInputMovesSomeOutput) {
  std::vector<InputSpec> idle = Simulation(GetParam().name).spec.inputs;
  for (const bool has_files : {false, true}) {
    const Files files = has_files ? optional_files() : Files{};
    if (has_files && files.empty()) continue;
    const Simulation model(GetParam().name, files);
    for (const Named& state : GetParam().states) {
      const Named before = model.run(state);
      ASSERT_TRUE(std::isfinite(before.at(GetParam().cost)));
      std::erase_if(idle, [&](const InputSpec& input) {
        if (input.name == "grid_charging" && !has_files) return false;
        return std::ranges::any_of(alternatives(input, value_in(state, input)), [&](double other) {
          return model.run(with(state, {{input.name, other}})) != before;
        });
      });
    }
  }
  EXPECT_THAT(text::names_of(idle), testing::IsEmpty());
}

/// What is left of the largest step in `cost` from `low` to `high`, when it is looked at ever more
/// closely, as a share of the cost.
double largest_jump(const std::function<double(double)>& cost, double low, double high, int steps) {
  std::vector<double> costs;
  for (int i = 0; i <= steps; ++i) costs.push_back(cost(std::lerp(low, high, 1.0 * i / steps)));
  // A jump shows as a step that is unlike its neighbours.
  const auto oddness = [&](int i) {
    const auto step = [&](int k) { return costs[k + 1] - costs[k]; };
    return std::min(i > 0 ? std::abs(step(i) - step(i - 1)) : HUGE_VAL,
                    i + 1 < steps ? std::abs(step(i) - step(i + 1)) : HUGE_VAL);
  };
  int oddest = 0;
  for (int i = 1; i < steps; ++i) oddest = oddness(i) > oddness(oddest) ? i : oddest;
  std::pair left(std::lerp(low, high, 1.0 * oddest / steps), costs[oddest]);
  std::pair right(std::lerp(low, high, (oddest + 1.0) / steps), costs[oddest + 1]);
  const auto jump = [&] { return std::abs(right.second / left.second - 1); };
  for (int halving = 0; halving < 12 && jump() > 1e-3; ++halving) {
    const double middle = std::midpoint(left.first, right.first);
    const double there = cost(middle);
    (std::abs(there - left.second) > std::abs(there - right.second) ? right : left) = {middle,
                                                                                       there};
  }
  return jump();
}

TEST_P(CommonSense, NoCostJumpsIfReplacementsAreFree) {
  const Subject& subject = GetParam();
  const Simulation model(subject.name);
  // Programs take long to solve, so only their sizes, lives and weather are swept.
  const bool is_program = subject.name == "microgrid-sizing" || subject.name == "multi-stack";
  Named state = subject.states[0];
  for (const InputSpec& input : model.spec.inputs) {
    if (input.name.ends_with("_replacement") && !is_program) state[input.name] = 0;
  }
  for (const InputSpec& input : model.spec.inputs) {
    const double value = value_in(state, input);
    const bool is_swept = !is_program || input.name == "pv_kw" || input.name == "battery_life" ||
                          input.name == "irradiance_scale" || input.name == "years";
    if (input.integer || !input.choices.empty() || value == 0 || !is_swept) continue;
    // These decide whether a bank is ever full, and so whether it is replaced every year.
    if (input.name == "full_soc" || input.name == "absorption_volts") continue;
    const auto cost = [&](double other) {
      return model.run(with(state, {{input.name, other}})).at(subject.cost);
    };
    const auto within = [&](double other) { return std::clamp(other, input.min, input.max); };
    EXPECT_LT(largest_jump(cost, within(0.55 * value), within(1.7 * value), is_program ? 5 : 16),
              0.01)
        << input.name;
  }
}

INSTANTIATE_TEST_SUITE_P(Of, CommonSense, testing::ValuesIn(subjects()), [](const auto& tested) {
  return text::replace_all(tested.param.name, "-", "_");
});

TEST(CommonSenseOfAll, EverySystemIsAmongTheSubjects) {
  EXPECT_THAT(text::names_of(subjects()),
              testing::UnorderedElementsAreArray(text::names_of(all_systems())));
}

// With a life of 10 years in 20, the second replacement falls just inside or outside the project.
TEST(CommonSenseOfAll, ACostDoesJumpAtAReplacement) {
  const Simulation dwelling("pv-battery-hydrogen");
  const auto cost = [&](double life) {
    return dwelling
        .run({{"battery_kwh", 10},
              {"battery_cycles", 1e6},
              {"discount_rate", 0.02},
              {"battery_degradation", 0.2 / life}})
        .at("annual_cost");
  };
  EXPECT_NEAR(cost(9.9999) - cost(10.0001), 10 * 101.0 / 20, 1e-3);
  EXPECT_GT(largest_jump(cost, 8, 13, 16), 0.01);
}

/// The usual state with its sizes and its weather drawn at random.
std::vector<Named> drawn_states(const std::string& name, int count, const Named& held = {}) {
  std::mt19937_64 random(1);
  const auto factor = [&] { return 0.3 + 1.7 * std::ldexp(static_cast<double>(random()), -64); };
  std::vector<Named> states(
      count, with(std::ranges::find(subjects(), name, &Subject::name)->states[0], held));
  for (Named& state : states) {
    for (auto& [input, value] : state) {
      if (input.ends_with("_kw") || input.ends_with("_kwh") || input.ends_with("_litres") ||
          input.ends_with("_ah"))
        value *= factor();
    }
    state["irradiance_scale"] = std::sqrt(factor());
    state["site"] = static_cast<double>(random() % 6);
  }
  return states;
}

TEST(CommonSenseOfAll, ColderNeedsMoreHeat) {
  const Simulation dwelling("pv-heat-pump");
  for (const Named& held : {Named{}, Named{{"heat_demand", 13}}, Named{{"heating", 1}}}) {
    for (const Named& state : drawn_states("pv-heat-pump", 6, held)) {
      Named mild = dwelling.run(state),
            cold = dwelling.run(with(state, {{"temperature_offset", -2}}));
      EXPECT_GT(cold["heat_energy"], 1.05 * mild["heat_energy"]);
      EXPECT_GT(cold["grid_import"] + cold["gas_energy"], mild["grid_import"] + mild["gas_energy"]);
    }
  }
  // In air that is always below the balance of 15.5 °C, each kelvin needs 0.205 kW on a mean hour.
  const auto heat_at = [&](double offset) {
    return dwelling.run({{"temperature_offset", offset}})["heat_energy"];
  };
  EXPECT_NEAR(heat_at(-21) - heat_at(-20), 0.205 * 8760, 0.01 * 0.205 * 8760);
}

TEST(CommonSenseOfAll, MoreOfAResourceNeverServesLess) {
  struct Case {
    std::string system;
    std::string lack;  ///< the output that says what is not served, or what serving it costs
    std::vector<std::string> resources;
    Named held;
    int draws = 6;
    double sign = 1;
  };
  // A converter is sized with its component, and a larger one loses more when nearly idle. So where
  // a size grows, the converters are ideal.
  const Named ideal{{"converter_loss_scale", 0}};
  const std::vector<Case> cases{
      {"pv-battery-hydrogen", "grid_import", {"irradiance_scale"}},
      {"pv-battery-hydrogen", "grid_import", {"pv_kw", "battery_kwh", "tank_kwh"}, ideal},
      {"pv-heat-pump", "grid_import", {"irradiance_scale"}},
      {"pv-heat-pump", "grid_import", {"pv_kw", "battery_kwh"}, ideal},
      {"pv-heat-pump", "heater_energy", {"heat_pump_kw"}},
      {"pv-electrolyser",
       "hydrogen",
       {"irradiance_scale", "pv_kw", "converter_kw"},
       with(ideal, {{"pv_kw", 5}, {"converter_kw", 3}}),
       6,
       -1},
      {"refuelling-station",
       "grid_import",
       {"irradiance_scale", "wind_kw", "pv_kw"},
       with(ideal, {{"pv_kw", 2500}})},
      {"refuelling-station",
       "hydrogen_delivered",
       {"electrolyser_kw", "tank_kwh"},
       {{"tank_kwh", 3e3}, {"electrolyser_kw", 3500}, {"wind_kw", 8000}}},
      {"microgrid-sizing", "annual_cost", {"irradiance_scale"}, {}, 2},
      {"multi-stack",
       "unmet_hydrogen",
       {"irradiance_scale", "pv_kw", "electrolyser_kw"},
       {{"pv_kw", 150}, {"electrolyser_kw", 40}},
       3},
      {"off-grid",
       "eiu",
       {"irradiance_scale", "panel_watts", "turbine_watts", "cell_ah"},
       {{"panel_watts", 200}, {"turbine_watts", 500}}}};
  for (const Case& each : cases) {
    const Simulation model(each.system);
    for (const std::string& resource : each.resources) {
      bool has_helped = false;
      for (const Named& state : drawn_states(each.system, each.draws, each.held)) {
        const double before = each.sign * model.run(state).at(each.lack);
        const double after =
            each.sign *
            model.run(with(state, {{resource, 1.3 * state.at(resource)}})).at(each.lack);
        // A stack that runs for longer also ages a little more.
        EXPECT_LE(after, before + 1e-5 * std::abs(before)) << each.system << ' ' << resource;
        has_helped = has_helped || after < before;
      }
      EXPECT_TRUE(has_helped) << each.system << ' ' << resource;
    }
  }
}

// A larger store also loses more, so the fair comparison is with none.
TEST(CommonSenseOfAll, AHeatStoreNeverLeavesMoreToTheHeater) {
  const Simulation dwelling("pv-heat-pump");
  for (const Named& state : drawn_states("pv-heat-pump", 12)) {
    EXPECT_LE(dwelling.run(state)["heater_energy"],
              dwelling.run(with(state, {{"store_litres", 0}}))["heater_energy"] + 1e-9);
  }
}

TEST(CommonSenseOfAll, AStoreWithNothingToFillItServesNothing) {
  for (const Named& state : drawn_states("pv-battery-hydrogen", 4, {{"pv_kw", 0}}))
    EXPECT_EQ(Simulation("pv-battery-hydrogen").run(state)["ssr"], 0);
  for (const Named& state : drawn_states("pv-heat-pump", 4, {{"pv_kw", 0}, {"heat_pump_kw", 0}})) {
    Named year = Simulation("pv-heat-pump").run(state);
    EXPECT_NEAR(year["heater_energy"], year["heat_energy"], 1e-6);
    EXPECT_NEAR(year["grid_import"], year["load_energy"] + year["heat_energy"] / 0.99, 1e-6);
  }
  for (const Named& state : drawn_states("refuelling-station", 4, {{"electrolyser_kw", 0}})) {
    const Simulation station("refuelling-station");
    EXPECT_NEAR(station.run(state)["hydrogen_delivered"],
                station.run(with(state, {{"tank_kwh", 0}}))["hydrogen_delivered"], 1e-6);
  }
  for (const Named& state :
       drawn_states("off-grid", 4, {{"panels", 0}, {"turbines", 0}, {"cell_ah", 3000}}))
    EXPECT_EQ(Simulation("off-grid").run(state)["eiu"], 1);
  EXPECT_TRUE(std::isnan(
      Simulation("microgrid-sizing").run({{"max_pv_kw", 0}, {"max_wind_kw", 0}})["annual_cost"]));
  // The demands are waves about 2.75 kW and 1.5 kg/h.
  for (const double first_level : {0.1, 1.0}) {
    Named day = Simulation("multi-stack")
                    .run({{"pv_kw", 0},
                          {"electrolyser_kw", 0},
                          {"days", 1},
                          {"first_level", first_level},
                          {"horizon", 2}});
    EXPECT_NEAR(day["unmet_electricity"], 24 * 2.75, 1);
    EXPECT_NEAR(day["unmet_hydrogen"], 24 * 1.5, 0.2);
  }
}

}  // namespace
}  // namespace ballast::models
