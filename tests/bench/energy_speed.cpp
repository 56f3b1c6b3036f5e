// Times a year of each hourly system under every instruction set, and prints a line of JSON for
// each.
//
// usage: energy_speed [WEATHER LOAD]

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "ballast/models/lanes/kernels.h"
#include "unit/models/simulation.h"

namespace {

using ballast::test::Named;
using ballast::test::Simulation;

struct SpeedCase {
  const char* label;
  const char* system;
  Named design;
  bool sizes_vary = false;
};

/// The points of one design's expansion differ in weather and load; those of a search, in size too.
std::vector<double> batch_of(const Simulation& simulation, const SpeedCase& speed_case,
                             int points) {
  std::vector<double> rows;
  for (int point = 0; point < points; ++point) {
    int dimension = 0;
    const auto between = [&](double low, double high) {
      return std::lerp(low, high, std::fmod(point * std::sqrt(2.5 + ++dimension * 1.13), 1));
    };
    Named inputs = speed_case.design;
    for (auto& [name, value] : inputs) value *= speed_case.sizes_vary ? between(0.2, 2) : 1;
    inputs["irradiance_scale"] = between(0.9, 1.1);
    inputs["temperature_offset"] = between(-0.4, 0.4);
    if (inputs.contains("load_scale")) inputs["load_scale"] = between(0.8, 1.2);
    const std::vector<double> row = simulation.row(inputs);
    rows.insert(rows.end(), row.begin(), row.end());
  }
  return rows;
}

struct Timing {
  std::string set;
  int threads = 1;
  std::vector<double> rows;
  double microseconds = HUGE_VAL;  ///< a point
};

/// The best of many short tries, taken in turn, so that other work on the machine affects none.
void take_timings(const Simulation& simulation, std::vector<Timing>& timings) {
  using Clock = std::chrono::steady_clock;
  for (const auto end = Clock::now() + std::chrono::seconds(6); Clock::now() < end;) {
    for (Timing& timing : timings) {
      ballast::models::use_instruction_set(timing.set);
      const std::size_t points = timing.rows.size() / simulation.spec.inputs.size();
      const auto start = Clock::now();
      simulation.run_rows(timing.rows, timing.threads);
      const std::chrono::duration<double, std::micro> took = Clock::now() - start;
      timing.microseconds =
          std::min(timing.microseconds, took.count() / static_cast<double>(points));
    }
  }
}

void time_systems(const ballast::models::Files& files) {
  const Named hydrogen{{"pv_kw", 10},
                       {"electrolyser_kw", 2},
                       {"fuel_cell_kw", 0.5},
                       {"tank_kwh", 100},
                       {"load_scale", 1}};
  const Named with_battery = ballast::test::with(hydrogen, {{"battery_kwh", 5}});
  const std::vector<SpeedCase> cases{
      {"hydrogen dwelling", "pv-battery-hydrogen", hydrogen},
      {"the same with a battery", "pv-battery-hydrogen", with_battery},
      {"the same, every design different", "pv-battery-hydrogen", with_battery, true},
      {"directly coupled electrolyser", "pv-electrolyser", {}},
      {"refuelling station", "refuelling-station", {{"wind_kw", 6700}}},
      {"heat pump",
       "pv-heat-pump",
       {{"battery_kwh", 5}, {"store_litres", 300}, {"load_scale", 1}}}};
  const std::vector<std::string> sets = ballast::models::instruction_sets();
  for (const SpeedCase& speed_case : cases) {
    const bool has_load = speed_case.design.contains("load_scale");
    const Simulation simulation(speed_case.system, has_load ? files : ballast::models::Files{});
    std::vector<Timing> timings;
    for (std::size_t i = sets.size(); i-- > 0;)
      timings.push_back({sets[i], 1, batch_of(simulation, speed_case, 16)});
    for (const int threads : {1, 2})
      timings.push_back({sets.front(), threads, batch_of(simulation, speed_case, 128)});
    take_timings(simulation, timings);

    fmt::print(R"({{"case": "{}")", speed_case.label);
    for (std::size_t i = 0; i < sets.size(); ++i)
      fmt::print(R"(, "{}": {})", timings[i].set, timings[i].microseconds);
    fmt::print(", \"threads\": [{}, {}]}}\n", timings[sets.size()].microseconds,
               timings.back().microseconds);
  }
}

}  // namespace

int main(int count, char** arguments) {
  try {
    time_systems(count == 3
                     ? ballast::models::Files{{"weather", arguments[1]}, {"load", arguments[2]}}
                     : ballast::models::Files{});
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
