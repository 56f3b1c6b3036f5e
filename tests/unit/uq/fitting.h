#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <span>
#include <vector>

#include "ballast/uq/fitting/regression.h"
#include "ballast/uq/sampling.h"

namespace ballast::uq {

using Inputs = std::span<const double>;
using TestFunction = std::function<double(Inputs)>;

/// A function's values at Sobol' points.
struct Runs {
  Runs(const RandomInputs& inputs, const TestFunction& function, std::size_t count,
       std::uint64_t seed = 1)
      : sample(
            inputs.sample(sample_unit_cube(Sampling::sobol, inputs.germs().size(), count, seed))) {
    for (std::size_t r = 0; r < count; ++r) values.push_back(function(sample.values.row(r)));
  }

  Sample sample;
  std::vector<double> values;
};

inline Fit fit_function(const RandomInputs& inputs, const TestFunction& function, std::size_t count,
                        const RegressionOptions& options, std::uint64_t seed = 1) {
  const Runs runs(inputs, function, count, seed);
  return Regression(inputs.germs(), runs.sample.germs, options).fit(runs.values);
}

inline RandomInputs alike(std::size_t count, const Marginal& marginal) {
  return RandomInputs(std::vector<Marginal>(count, marginal));
}

/// Ishigami's function with a = 7 and b = 0.1, and the parts of its variance.
struct Ishigami {
  static constexpr double kPi = std::numbers::pi;
  static constexpr double kPi4 = kPi * kPi * kPi * kPi;
  static constexpr double kMean = 3.5;
  static constexpr double kV1 = (1 + 0.1 * kPi4 / 5) * (1 + 0.1 * kPi4 / 5) / 2;
  static constexpr double kV2 = 49.0 / 8;
  static constexpr double kV13 = 0.01 * kPi4 * kPi4 * 8 / 225;
  static constexpr double kVariance = kV1 + kV2 + kV13;

  static RandomInputs inputs() { return alike(3, Distribution::uniform(-kPi, kPi)); }
  static double at(Inputs x) {
    return std::sin(x[0]) * (1 + 0.1 * std::pow(x[2], 4)) + 7 * std::pow(std::sin(x[1]), 2);
  }
};

}  // namespace ballast::uq
