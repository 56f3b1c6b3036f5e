// The scenarios of off-grid without the plant, for other simulators.

#include "ballast/models/scenarios/scenario_site.h"
#include "ballast/models/solved_system.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models {
namespace {

struct ScenarioSeries {
  using Site = ScenarioSite;

  ScenarioInputs inputs;

  static ScenarioSeries read(InputRow& in) { return {read_scenario(in)}; }
  Scenario solve(const Site& site) const { return site.scenario(inputs); }
  void report(const Scenario& scenario, OutputRow& out) const { scenario.report(inputs, out); }

  Trace trace(const Site& site) const {
    Scenario scenario = solve(site);
    std::vector<double> celsius = scenario.year->temperature;
    for (double& value : celsius) value += inputs.climate.sky.temperature_offset;
    return {{"pv_per_kw", "wind_per_kw", "load_kw", "temperature"},
            {scenario.pv_per_kw, scenario.wind_per_kw, scenario.load_kw, celsius}};
  }

  std::string remark(const Site& /*site*/, const OutputByName& output) const {
    const std::string pv = unreached_error(inputs, "pv", output("pv_error_reached"));
    return pv.empty() ? unreached_error(inputs, "wind", output("wind_error_reached")) : pv;
  }
};

}  // namespace

SystemSpec scenario_series() {
  return SolvedSystem<ScenarioSeries>::spec("scenarios",
                                            "Years of PV, wind and load with a forecast error");
}

}  // namespace ballast::models
