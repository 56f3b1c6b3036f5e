#pragma once

#include <span>
#include <vector>

namespace ballast::models::offgrid {

struct Example {
  std::vector<double> features;
  double target = 0;
};

/// A feed-forward network with one hidden layer of tanh units and a linear output.
class Network {
 public:
  /// Levenberg-Marquardt on `training`, keeping the weights that did best on `validation`. The same
  /// examples always give the same network.
  Network(std::span<const Example> training, std::span<const Example> validation,
          std::size_t hidden_units, int iterations);

  double operator()(std::span<const double> features) const;

 private:
  /// `slopes`, unless it is null, takes the output's derivative by each weight.
  double output(std::span<const double> weights, std::span<const double> features,
                double* slopes = nullptr) const;
  double squared_error(std::span<const double> weights, std::span<const Example> examples) const;

  /// Features are scaled to run from -1 to 1 over the training examples.
  std::vector<double> centres_, scales_;
  /// For each unit its inputs' weights, its bias and its output's weight; then the output's bias.
  std::vector<double> weights_;
};

}  // namespace ballast::models::offgrid
