#pragma once

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "ballast/analysis/run_study.h"

namespace ballast::test {

/// A study of one output, "y", that is a function of its variables. NaN fails a run.
class FunctionStudy final : public evaluate::Model {
 public:
  using Function = std::function<double(const evaluate::Point&)>;

  /// With {{seed}} in `command`, the simulator is random, and its seed is the last variable.
  FunctionStudy(const std::string& variables, const std::string& methods, Function function,
                const std::string& command = "")
      : study(study::parse_study(
            fmt::format("<study version='1'>\n<model type='builtin' name='truss'>{}</model>\n"
                        "<variables>{}</variables>\n{}</study>",
                        command, variables, methods),
            "study.xml")),
        function_(std::move(function)) {}

  const std::vector<evaluate::Output>& outputs() const override { return outputs_; }

  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    using Ending = evaluate::Outcome::Status;
    std::vector<evaluate::Outcome> outcomes;
    for (const evaluate::Point& point : batch.points) {
      points.push_back(point);
      const double y = function_(point);
      outcomes.push_back(std::isnan(y) ? evaluate::Outcome{Ending::failed, {}, "it diverged"}
                                       : evaluate::Outcome{Ending::ok, {y}});
    }
    return outcomes;
  }

  analysis::Result result() {
    analysis::plan_study(study, outputs_);
    analysis::Context context{*this,
                              [this](const std::string& warning) { warnings.push_back(warning); }};
    return analysis::run_study(study, context);
  }

  analysis::OutputAnalysis y() { return result().quantification.value().outputs.at(0); }
  analysis::Front front() { return result().front.value(); }

  study::Study study;
  std::vector<evaluate::Point> points;
  std::vector<std::string> warnings;

 private:
  std::vector<evaluate::Output> outputs_{{"y", ""}};
  Function function_;
};

inline std::string uniform_inputs(int count, double min = 0, double max = 1) {
  std::string inputs;
  for (int i = 1; i <= count; ++i) {
    inputs += fmt::format("<uncertain name='x{}' distribution='uniform' min='{}' max='{}'/>", i,
                          min, max);
  }
  return inputs;
}

}  // namespace ballast::test
