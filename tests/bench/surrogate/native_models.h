#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <unordered_map>

#include "ballast/analysis/formulas.h"
#include "ballast/evaluate/model.h"
#include "ballast/study/study.h"
#include "bench/surrogate/energy_systems.h"

namespace ballast::test {

/// A stand-in for a study's model that is fast enough for millions of runs.
class NativeModel final : public evaluate::Model {
 public:
  using Values = NamedValues;
  using Function = std::function<Totals(const Values&)>;

  /// `function` gives some outputs of `model`, which must outlive this. Its formulas give others,
  /// and the rest are 0.
  NativeModel(const study::Study& study, const evaluate::Model& model, Function function)
      : model_(model),
        formulas_(study.variables, model.structure(), model.outputs().size()),
        function_(std::move(function)) {
    for (const study::Variable& variable : study.variables.all)
      positions_.emplace(variable.name, positions_.size());
    for (std::size_t o = 0; o < outputs().size(); ++o) evaluators_.emplace_back(formulas_, o);
  }

  const std::vector<evaluate::Output>& outputs() const override { return model_.outputs(); }
  evaluate::Structure structure() const override { return model_.structure(); }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    std::vector<evaluate::Outcome> outcomes;
    for (const evaluate::Point& point : batch.points) {
      Totals totals = function_([&](const char* name) { return point[positions_.at(name)]; });
      evaluate::Outcome& outcome =
          outcomes.emplace_back(evaluate::Outcome{evaluate::Outcome::Status::ok});
      for (std::size_t o = 0; o < outputs().size(); ++o) {
        std::vector<double> sources;
        for (const std::size_t source : formulas_.sources_of(o))
          sources.push_back(totals[formulas_.name(source)]);
        evaluators_[o].move_to(point);
        outcome.values.push_back(evaluators_[o](sources));
      }
    }
    return outcomes;
  }

 private:
  const evaluate::Model& model_;
  analysis::Formulas formulas_;
  Function function_;
  std::unordered_map<std::string_view, std::size_t> positions_;
  std::vector<analysis::Formulas::Evaluator> evaluators_;
};

/// The circuit of examples/ngspice, solved by Newton's method.
inline Totals stack_currents(const NativeModel::Values& v) {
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
  return {{"bright", current_at(900)}, {"middle", current_at(500)}, {"dull", current_at(150)}};
}

/// Null if the study's own model is fast.
inline std::unique_ptr<evaluate::Model> native_model(const study::Study& study,
                                                     const evaluate::Model& own) {
  const std::map<std::string, NativeModel::Function> functions{
      {"kink", [](const NamedValues&) { return Totals(); }},
      {"solar-hydrogen", stack_currents},
      {"national", national_system},
      {"islands", island_system}};
  const auto found = functions.find(study.name);
  if (found == functions.end()) return nullptr;
  return std::make_unique<NativeModel>(study, own, found->second);
}

}  // namespace ballast::test
