#pragma once

#include <cstdint>
#include <memory>
#include <tuple>
#include <vector>

#include "ballast/models/components/generation/cubic_turbine.h"
#include "ballast/models/components/generation/linear_pv.h"
#include "ballast/models/memo.h"
#include "ballast/models/scenarios/appliances.h"
#include "ballast/models/scenarios/forecast_error.h"
#include "ballast/models/year.h"

namespace ballast::models {

struct ScenarioInputs {
  std::uint32_t number = 0;
  ScenarioMethod method = ScenarioMethod::calibrated;
  ForecastError pv_error, wind_error, load_error;
  LinearPv panel;
  CubicTurbine turbine;
  double load_scale = 1;
  ClimateInputs climate;
  std::size_t turbine_curve = 1;  ///< among those of the user's file, counted from 1
};

ScenarioInputs read_scenario(InputRow& in);

/// Hourly series over whole years.
struct Scenario {
  std::vector<double> pv_per_kw, wind_per_kw, load_kw;
  /// The same in every scenario.
  double peak_load_kw = 0;
  double pv_rms_error = 0;
  double wind_rms_error = 0;
  std::shared_ptr<const Year> year = std::make_shared<Year>();

  void report(const ScenarioInputs& inputs, OutputRow& out) const;
};

/// A warning if `reached` falls short of the error that the input `name` asks for, else nothing.
std::string unreached_error(const ScenarioInputs& inputs, std::string_view name, double reached);

/// The user's weather and load, and the scenarios around them. Safe to use from several threads.
class ScenarioSite {
 public:
  static std::vector<FileSpec> files();

  ScenarioSite(const Files& files, const Warn& warn);

  Scenario scenario(const ScenarioInputs& inputs) const;
  /// Null without a file of curves. Throws InputError if it has too few.
  const PowerCurve* power_curve(const ScenarioInputs& inputs) const;
  std::shared_ptr<const Year> year(const ScenarioInputs& inputs) const {
    return surroundings_.year(inputs.climate.exposure);
  }

 private:
  template <typename... Own>
  using Generators =
      Memo<std::tuple<Exposure, ForecastError, ScenarioMethod, Own...>, ScenarioGenerator>;

  Surroundings surroundings_;
  std::vector<Appliance> appliances_;
  std::string curves_file_;
  std::vector<PowerCurve> curves_;
  Generators<LinearPv, double, double> pv_;
  Generators<CubicTurbine, const PowerCurve*> wind_;
  Generators<> load_;
};

}  // namespace ballast::models
