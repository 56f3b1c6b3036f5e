#include "ballast/models/scenarios/scenario_site.h"

#include <fmt/format.h>

#include "ballast/text/numbers/quantity.h"

namespace ballast::models {
namespace {

enum ScenarioStream : std::uint32_t { kPvStream = 1, kWindStream, kLoadStream };

ForecastError read_error(InputRow& in, std::string_view name, double bias, double rms) {
  return {in.number({name, "_bias"}, bias, "", {-0.3, 0.3},
                    "by which the typical year is too high, as a share of the rating or peak"),
          in.number({name, "_error"}, rms, "", {0, 0.5},
                    "its root-mean-square error, as that share; 0 for none, and no bias"),
          in.number({name, "_autocorrelation"}, -1, "", {-1, 0.999},
                    "of the error from hour to hour; if negative, that of the typical year")};
}

}  // namespace

ScenarioInputs read_scenario(InputRow& in) {
  static constexpr std::array<std::string_view, 2> kMethods = {"calibrated", "published"};
  return {
      static_cast<std::uint32_t>(in.number(
          "scenario", 0, "", {0, 4e9}, "which year to draw, rounded down; 0 is the typical one")),
      static_cast<ScenarioMethod>(
          in.choice("scenario_method", kMethods, "only calibrated gives the errors asked for")),
      // The errors of Renewables.ninja that Lujano-Rojas et al. (2024) use.
      read_error(in, "pv", 0.0071, 0.1398),
      read_error(in, "wind", 0.0169, 0.215),
      read_error(in, "load", 0, 0.05),
      {in.number("panel_temperature_coefficient", -0.35, "%/K", {-1, 0}, "of its power") / 100,
       in.number("panel_noct", 45, "degC", {20, 70}, "its nominal operating cell temperature")},
      read_cubic_turbine(in, {2.5, 11, 20, 15}),
      in.number("load_scale", 1, "", {0, 1e6}, "multiplies the load"),
      read_climate(in),
      static_cast<std::size_t>(in.integer("turbine_curve", 1, {1, 10'000},
                                          "which power column of power_curves, counted from 1"))};
}

void Scenario::report(const ScenarioInputs& inputs, OutputRow& out) const {
  out.put("pv_yield", mean_of(pv_per_kw) * kHoursPerYear, "kWh/kW/year", "of a kW of PV");
  out.put("wind_yield", mean_of(wind_per_kw) * kHoursPerYear, "kWh/kW/year", "of a kW of turbine");
  out.put("load", mean_of(load_kw) * kHoursPerYear, "kWh/year", "demanded");
  out.put("pv_error_reached", pv_rms_error, "", "by the scenarios, to set beside pv_error");
  out.put("wind_error_reached", wind_rms_error, "", "by the scenarios, to set beside wind_error");
  year->report(inputs.climate.sky, out);
}

std::string unreached_error(const ScenarioInputs& inputs, std::string_view name, double reached) {
  const double wanted = (name == "pv" ? inputs.pv_error : inputs.wind_error).rms;
  if (inputs.number == 0 || inputs.method == ScenarioMethod::published || reached >= 0.95 * wanted)
    return {};
  return fmt::format("{}_error is {}, but this site's power leaves room for only {:.2f}", name,
                     wanted, reached);
}

std::vector<FileSpec> ScenarioSite::files() {
  std::vector<FileSpec> files = files_for(Needs::microgrid);
  std::erase_if(files, [](const FileSpec& file) { return file.name == "hydrogen"; });
  files.push_back(
      {"appliances", "in place of load: name, hours, watts, earliest and latest start"});
  files.push_back({"power_curves", "wind speeds, and a column of power for each turbine"});
  return files;
}

ScenarioSite::ScenarioSite(const Files& files, const Warn& warn)
    : surroundings_(Needs::microgrid, files, warn), appliances_(village_appliances()) {
  if (const auto curves = files.find("power_curves"); curves != files.end()) {
    curves_file_ = curves->second.generic_string();
    curves_ = read_power_curves(curves->second, warn);
  }
  const auto listed = files.find("appliances");
  if (listed == files.end()) return;
  if (files.contains("load")) {
    throw InputError({listed->second.string()}, "there is a load file too; keep one of the two");
  }
  appliances_ = read_appliances(listed->second);
}

const PowerCurve* ScenarioSite::power_curve(const ScenarioInputs& inputs) const {
  if (curves_.empty()) return nullptr;
  if (inputs.turbine_curve > curves_.size()) {
    throw InputError({curves_file_},
                     fmt::format("turbine_curve is {}, but this file has {}; each column needs its "
                                 "unit, as in \"power (kW)\"",
                                 inputs.turbine_curve, text::count_of(curves_.size(), "curve")));
  }
  return &curves_[inputs.turbine_curve - 1];
}

Scenario ScenarioSite::scenario(const ScenarioInputs& inputs) const {
  const Exposure& exposure = inputs.climate.exposure;
  const Sky<double>& sky = inputs.climate.sky;
  Scenario made{.year = surroundings_.year(exposure)};
  const Year& year = *made.year;
  // The typical year needs no calibration.
  const auto error = [&](const ForecastError& asked) {
    return inputs.number == 0 ? ForecastError{} : asked;
  };
  const auto full = [&] { return std::vector<double>(year.hours(), 1); };

  const auto pv =
      pv_.get({exposure, error(inputs.pv_error), inputs.method, inputs.panel, sky.irradiance_scale,
               sky.temperature_offset},
              [&] {
                std::vector<double> typical(year.hours());
                for (std::size_t t = 0; t < typical.size(); ++t) {
                  typical[t] = inputs.panel.output(year.suns[t] * sky.irradiance_scale,
                                                   year.temperature[t] + sky.temperature_offset);
                }
                return ScenarioGenerator(typical, seasonal_ceiling(typical), error(inputs.pv_error),
                                         inputs.method, kPvStream);
              });
  made.pv_per_kw = pv->draw(inputs.number);
  made.pv_rms_error = pv->rms_error();

  const PowerCurve* curve = power_curve(inputs);
  const auto wind =
      wind_.get({exposure, error(inputs.wind_error), inputs.method, inputs.turbine, curve}, [&] {
        return ScenarioGenerator(inputs.turbine.outputs(year, curve), full(),
                                 error(inputs.wind_error), inputs.method, kWindStream);
      });
  made.wind_per_kw = wind->draw(inputs.number);
  made.wind_rms_error = wind->rms_error();

  double scale = inputs.load_scale;
  if (year.load.kw.empty()) {
    made.load_kw = appliance_load(appliances_, year.hours() / kHoursPerDay, inputs.number);
    for (const Appliance& appliance : appliances_) made.peak_load_kw += appliance.watts / 1000;
    made.peak_load_kw *= scale;
  } else {
    constexpr ScenarioMethod kMethod = ScenarioMethod::calibrated;
    made.load_kw = load_
                       .get({exposure, error(inputs.load_error), kMethod},
                            [&] {
                              std::vector<double> typical = year.load.kw;
                              for (double& value : typical) value /= year.load.peak_kw;
                              return ScenarioGenerator(typical, full(), error(inputs.load_error),
                                                       kMethod, kLoadStream);
                            })
                       ->draw(inputs.number);
    made.peak_load_kw = scale *= year.load.peak_kw;
  }
  for (double& value : made.load_kw) value *= scale;
  return made;
}

}  // namespace ballast::models
