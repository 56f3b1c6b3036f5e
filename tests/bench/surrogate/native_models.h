#pragma once

#include <cmath>
#include <functional>
#include <memory>

#include "ballast/evaluate/model.h"
#include "ballast/study/study.h"

namespace ballast::test {

/// A stand-in for a study's model that is fast enough for millions of runs.
class NativeModel final : public evaluate::Model {
 public:
  using Values = std::function<double(const char* variable)>;
  using Function = double (*)(const Values&);

  /// `function` gives the output named `name`; the others are 0.
  NativeModel(const study::Study& study, std::vector<evaluate::Output> outputs, std::string name,
              Function function)
      : study_(study), outputs_(std::move(outputs)), name_(std::move(name)), function_(function) {}

  const std::vector<evaluate::Output>& outputs() const override { return outputs_; }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    std::vector<evaluate::Outcome> outcomes;
    for (const evaluate::Point& point : batch.points) {
      const double value = function_([&](const char* variable) {
        return point.at(study_.variables.find(variable).value_or(-1));
      });
      outcomes.push_back({evaluate::Outcome::Status::ok});
      for (const auto& each : outputs_)
        outcomes.back().values.push_back(each.name == name_ ? value : 0);
    }
    return outcomes;
  }

 private:
  const study::Study& study_;
  std::vector<evaluate::Output> outputs_;
  std::string name_;
  Function function_;
};

/// The expression in kink.xml.
inline double plant_cost(const NativeModel::Values& v) {
  const double capacity = v("units") * v("size") * v("availability");
  const double own = std::min(v("demand"), capacity);
  return (v("units") * v("capex") * (25 + std::pow(v("size"), 1.3)) +
          own * v("fuel") / v("efficiency") + (v("demand") - own) * v("spot")) /
         v("demand");
}

/// The circuit and the cost of examples/ngspice, solved by Newton's method.
inline double hydrogen_cost(const NativeModel::Values& v) {
  constexpr double kThermalVoltage = 0.0258649;  // at SPICE's 27 °C
  const double modules = v("modules");
  const double cells = v("cells");
  const double area = v("area");
  const double ohms = 0.35 * modules + v("resistance") * cells / area;
  const double electrode_volts = 1.4 * cells * kThermalVoltage;
  const double string_volts = 1.1 * 60 * modules * kThermalVoltage;
  const auto current_at = [&](double irradiance) {
    const double light = 9.2 * irradiance * v("sunlight") / 1000;
    // In s = log(1 + current / exchange current) the balance is convex, so steps from above fall
    // steadily to its root.
    const double exchange = 1e-5 * area;
    double s = std::log1p(light / exchange);
    for (double step = 1; step > 1e-10; s -= step) {
      const double current = exchange * std::expm1(s);
      const double volts = 1.23 * cells + electrode_volts * s + ohms * current;
      const double diode = 2e-9 * std::exp(volts / string_volts);
      const double conductance = diode / string_volts + 1 / (300 * modules);
      step = (current + diode + volts / (300 * modules) - light) /
             (current + exchange + conductance * (electrode_volts + ohms * (current + exchange)));
    }
    return exchange * std::expm1(s);
  };
  const double hydrogen =
      3.761e-5 * cells * (700 * current_at(900) + 1300 * current_at(500) + 1500 * current_at(150));
  return 0.09 * (400 + v("module_price") * modules + cells * (v("membrane_price") * area + 4)) /
         hydrogen;
}

/// Null if the study's own model is fast.
inline std::unique_ptr<evaluate::Model> native_model(const study::Study& study,
                                                     const std::vector<evaluate::Output>& outputs) {
  if (study.name == "kink")
    return std::make_unique<NativeModel>(study, outputs, "cost", plant_cost);
  if (study.name == "solar-hydrogen") {
    return std::make_unique<NativeModel>(study, outputs, "lcoh", hydrogen_cost);
  }
  return nullptr;
}

}  // namespace ballast::test
