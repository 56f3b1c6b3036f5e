#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "ballast/evaluate/model.h"

namespace ballast::evaluate {

/// A C++ function as a Model. It returns a value for each output; one that is not finite fails
/// the run.
class FunctionModel : public Model {
 public:
  using Function = std::function<std::vector<double>(const Point&)>;

  FunctionModel(std::vector<Output> outputs, Function function)
      : outputs_(std::move(outputs)), function_(std::move(function)) {}

  const std::vector<Output>& outputs() const override { return outputs_; }

  std::vector<Outcome> run(const Batch& batch) override {
    std::vector<Outcome> outcomes;
    outcomes.reserve(batch.points.size());
    for (const Point& point : batch.points) {
      std::vector<double> values = function_(point);
      const bool sound =
          values.size() == outputs_.size() &&
          std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
      outcomes.push_back(
          sound ? Outcome{Outcome::Status::ok, std::move(values)}
                : Outcome{Outcome::Status::failed, {}, "it gave no finite value for each output"});
    }
    return outcomes;
  }

 private:
  std::vector<Output> outputs_;
  Function function_;
};

}  // namespace ballast::evaluate
