// Lujano-Rojas, Dufo-López, Artal-Sevil and García-Paricio (2024).

#include <fmt/format.h>

#include <cmath>

#include "ballast/models/offgrid/life_network.h"
#include "ballast/models/scenarios/scenario_site.h"
#include "ballast/models/solved_system.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models::offgrid {
namespace {

struct OffGridSite : ScenarioSite {
  using ScenarioSite::ScenarioSite;

  Memo<std::pair<int, double>, std::vector<Warmth>> warmth;   ///< by site and temperature offset
  Memo<std::pair<int, ChargeControl>, LifeNetwork> networks;  ///< by site and controller
};

struct OffGrid {
  using Site = OffGridSite;

  struct Result {
    Scenario scenario;
    Plant plant;
    Operation operation;
    double life_error = 0;
    double cost_error = 0;
  };

  Equipment equipment;
  bool by_network = false;
  ScenarioInputs inputs;
  /// False for the designs that train the network, whose turbines are of any size.
  bool takes_curves_power = true;

  static OffGrid read(InputRow& in) {
    static constexpr std::array<std::string_view, 2> kLifeModels = {"simulation", "network"};
    OffGrid model{
        read_equipment(in),
        in.choice("life_model", kLifeModels,
                  "simulate the bank's whole life, or predict it from its first year") == 1,
        read_scenario(in)};
    model.equipment.fuel_price_drift = read_drift(in, "fuel");
    return model;
  }

  Result simulate(const Site& site, double most_years, Trace* trace = nullptr) const {
    Result result{site.scenario(inputs)};
    const Scenario& scenario = result.scenario;
    const double offset = inputs.climate.sky.temperature_offset;
    const auto warmth = site.warmth.get({inputs.climate.exposure.site, offset}, [&] {
      std::vector<Warmth> hours;
      for (const double celsius : scenario.year->temperature) hours.emplace_back(celsius + offset);
      return hours;
    });
    result.plant = equipment.plant(scenario.peak_load_kw);
    if (const PowerCurve* curve = site.power_curve(inputs);
        curve != nullptr && curve->peak_kw && equipment.turbine_watts > 0 && takes_curves_power)
      result.plant.wind_kw = equipment.turbines * *curve->peak_kw;
    result.operation =
        operate(result.plant, {scenario.pv_per_kw, scenario.wind_per_kw, scenario.load_kw, *warmth},
                most_years, trace);
    return result;
  }

  Result simulate_life(const Site& site, Trace* trace = nullptr) const {
    Result result = simulate(site, kLongestLifeYears, trace);
    double& life_years = result.operation.battery_life_years;
    if (result.plant.cells > 0 && life_years == 0) life_years = kLongestLifeYears;
    return result;
  }

  /// It depends on its arguments alone, never on which point asked for it first.
  static LifeNetwork train(const Site& site, int site_number, const ChargeControl& control) {
    constexpr std::size_t kSamples = 400;
    constexpr double kLoadKw = 0.15;
    std::vector<InputSpec> listed;
    InputRow defaults(listed);
    OffGrid model = read(defaults);
    model.equipment.control = control;
    model.takes_curves_power = false;
    const Equipment base = model.equipment;
    model.inputs.climate.exposure.site = site_number;
    if (const double own_kw = mean_of(site.scenario(model.inputs).load_kw); own_kw > 0) {
      model.inputs.load_scale = kLoadKw / own_kw;
    }

    std::vector<LifeNetwork::Sample> samples;
    for (unsigned number = 0; samples.size() < kSamples; ++number) {
      model.equipment = training_design(base, kLoadKw, number);
      model.inputs.number = number % 2 == 0 ? 0 : number;
      model.inputs.climate.sky.temperature_offset = 10 * (number % 3 - 1.0);
      const Result year = model.simulate(site, 1);
      // A bank that wears out at once needs no prediction. The bound ends the search even so.
      if (year.operation.battery_life_years > 0 && number < 4 * kSamples) continue;
      samples.push_back(
          {model.equipment, year.plant, year.operation, model.simulate_life(site).operation});
    }
    return LifeNetwork(samples);
  }

  Result solve(const Site& site) const {
    if (!by_network) return simulate_life(site);
    Result result = simulate(site, 1);
    if (result.plant.cells == 0) return result;
    const int site_number = inputs.climate.exposure.site;
    const auto network = site.networks.get({site_number, equipment.control}, [&] {
      return train(site, site_number, equipment.control);
    });
    result.operation = network->extended(result.operation, equipment.cell);
    result.life_error = network->life_error();
    result.cost_error = network->cost_error();
    return result;
  }

  /// What is wrong with the inputs taken together, if anything.
  std::string contradiction() const {
    const Generator& generator = equipment.generator;
    if (generator.max_kw == 0 || generator.min_kw <= generator.max_kw) return {};
    return fmt::format("generator_min_watts ({:g}) is above generator_watts ({:g})",
                       1000 * generator.min_kw, 1000 * generator.max_kw);
  }

  void report(const Result& result, OutputRow& out) const {
    const Operation& operation = result.operation;
    const Costs costs = costs_of(equipment, result.plant, operation);
    out.put("npc", contradiction().empty() ? costs.net_present : NAN, "EUR", "net present cost");
    out.put("eiu", operation.unreliability(), "",
            "energy index of unreliability: the share of the load that is not served");
    out.put("battery_life", operation.battery_life_years, "year",
            "until 80% of its capacity is left; at most 40, and 0 without a bank");
    out.put("fuel", operation.fuel_litres, "l/year", "that the generator burns");
    out.put("generator_hours", operation.generator_hours, "h/year", "that it runs");
    out.put("investment", costs.investment, "EUR", "paid at the start");
    out.put("annual_cost", costs.annual, "EUR/year", "all costs, annualised");
    out.put("battery_npc", costs.batteries, "EUR", "the banks' part of npc");
    out.put("battery_cycles", operation.cycles, "1/year", "full equivalent cycles");
    out.put("surplus", operation.surplus_kwh, "kWh/year", "curtailed or dumped");
    out.put("network_life_error", result.life_error, "",
            "its mean relative error on designs that it never saw; 0 if it is not used");
    out.put("network_cost_error", result.cost_error, "", "the same for npc");
    result.scenario.report(inputs, out);
  }

  Trace trace(const Site& site) const {
    Trace flows;
    simulate_life(site, &flows);
    return flows;
  }

  std::string remark(const Site& site, const OutputByName& output) const {
    std::string said = contradiction();
    if (said.empty() && equipment.panels * equipment.panel_watts > 0) {
      said = unreached_error(inputs, "pv", output("pv_error_reached"));
    }
    if (!said.empty() || equipment.turbines * equipment.turbine_watts == 0) return said;
    if (output("wind_yield") == 0) {
      if (const auto file = site.year(inputs)->file_without_wind) {
        return *file + " has no wind speeds, so the turbines give nothing; add a wind file";
      }
    }
    return unreached_error(inputs, "wind", output("wind_error_reached"));
  }
};

}  // namespace
}  // namespace ballast::models::offgrid

ballast::models::SystemSpec ballast::models::off_grid() {
  return SolvedSystem<offgrid::OffGrid>::spec(
      "off-grid", "PV, wind, an ageing lead-acid bank and a generator, under uncertain weather");
}
