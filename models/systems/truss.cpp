// The four-bar truss of Coppitters (2021), appendix A.

#include <numbers>

#include "ballast/models/rows.h"
#include "ballast/models/systems/systems.h"

namespace ballast::models {
namespace {

void solve_truss(InputRow in, OutputRow out) {
  constexpr double kWeight = 5;
  const double a1 = in.number("a1", 1, "", {0, 1.768}, "cross-section of bars 1 and 3");
  const double e1 = in.number("e1", 210, "", kPositive, "Young's modulus of bars 1 and 3");
  const double e2 = in.number("e2", 100, "", kPositive, "Young's modulus of bars 2 and 4");
  const double load = in.number("load", 1, "", kNonNegative, "static load on the free node");
  const double density = in.number("density", 1, "", kPositive, "mass density of the bars");
  const double length = in.number("length", 1, "", kPositive, "length of bars 2 and 4");

  const double a2 = kWeight / (2 * density * length) - std::numbers::sqrt2 * a1;
  out.put("displacement", load * length / (e1 * a1 / std::numbers::sqrt2 + e2 * a2), "",
          "displacement of the free node");
  out.put("a2", a2, "", "cross-section of bars 2 and 4 that keeps the weight at 5");
}

class Truss : public System {
 public:
  void run(std::span<const double> inputs, std::span<double> outputs,
           int /*threads*/) const override {
    static const SystemSpec spec = truss();
    for (; !inputs.empty(); inputs = inputs.subspan(spec.inputs.size())) {
      solve_truss(InputRow(inputs), OutputRow(outputs));
      outputs = outputs.subspan(spec.outputs.size());
    }
  }

  Trace trace(std::span<const double> /*inputs*/) const override { return {}; }
};

}  // namespace

SystemSpec truss() {
  SystemSpec spec{.name = "truss", .summary = "A four-bar truss of fixed weight"};
  solve_truss(InputRow(spec.inputs), OutputRow(spec.outputs));
  spec.load = [](const Files&, const Warn&) -> std::unique_ptr<System> {
    return std::make_unique<Truss>();
  };
  return spec;
}

}  // namespace ballast::models
