#include "ballast/models/offgrid/network.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "ballast/models/scenarios/gaussian.h"

namespace ballast::models::offgrid {

Network::Network(std::span<const Example> training, std::span<const Example> validation,
                 std::size_t hidden_units, int iterations) {
  const std::size_t inputs = training.front().features.size();
  for (std::size_t i = 0; i < inputs; ++i) {
    const auto feature = [&](const Example& example) { return example.features[i]; };
    const auto [low, high] = std::ranges::minmax_element(training, {}, feature);
    const double width = feature(*high) - feature(*low);
    centres_.push_back(feature(*low) + width / 2);
    scales_.push_back(width > 0 ? 2 / width : 0);
  }

  const Eigen::Index count = hidden_units * (inputs + 2) + 1;
  GaussianSeries random(1, 0, 0);
  std::vector<double> weights(count);
  for (double& weight : weights) weight = random.next() / std::sqrt(inputs);
  weights_ = weights;

  constexpr double kLeastDamping = 1e-6;
  constexpr double kMostDamping = 1e10;
  double damping = 1;
  double error = squared_error(weights, training);
  double best = squared_error(weights, validation);
  Eigen::MatrixXd slopes(count, training.size());
  Eigen::VectorXd residuals(training.size());
  for (int iteration = 0; iteration < iterations && damping < kMostDamping; ++iteration) {
    for (Eigen::Index i = 0; const Example& example : training) {
      residuals[i] = example.target - output(weights, example.features, &slopes(0, i));
      ++i;
    }
    Eigen::MatrixXd curvature = Eigen::MatrixXd::Zero(count, count);
    curvature.selfadjointView<Eigen::Lower>().rankUpdate(slopes);
    const Eigen::VectorXd gradient = slopes * residuals;
    // More damping gives a shorter step, nearer to the gradient's direction, until one helps.
    while (damping < kMostDamping) {
      Eigen::MatrixXd damped = curvature;
      damped.diagonal().array() += damping;
      const Eigen::VectorXd step = damped.llt().solve(gradient);
      std::vector<double> trial = weights;
      for (Eigen::Index i = 0; i < count; ++i) trial[i] += step[i];
      if (const double trial_error = squared_error(trial, training); trial_error < error) {
        error = trial_error;
        weights = std::move(trial);
        damping = std::max(damping / 4, kLeastDamping);
        break;
      }
      damping *= 4;
    }
    if (const double unseen = squared_error(weights, validation); unseen < best) {
      best = unseen;
      weights_ = weights;
    }
  }
}

double Network::operator()(std::span<const double> features) const {
  return output(weights_, features);
}

double Network::output(std::span<const double> weights, std::span<const double> features,
                       double* slopes) const {
  const std::size_t inputs = features.size();
  const auto scaled = [&](std::size_t i) { return (features[i] - centres_[i]) * scales_[i]; };
  double sum = weights.back();
  for (std::size_t unit = 0; unit + 1 < weights.size(); unit += inputs + 2) {
    double stimulus = weights[unit + inputs];
    for (std::size_t i = 0; i < inputs; ++i) stimulus += weights[unit + i] * scaled(i);
    const double activity = std::tanh(stimulus);
    const double say = weights[unit + inputs + 1];
    sum += say * activity;
    if (slopes == nullptr) continue;
    const double by_stimulus = say * (1 - activity * activity);
    for (std::size_t i = 0; i < inputs; ++i) slopes[unit + i] = by_stimulus * scaled(i);
    slopes[unit + inputs] = by_stimulus;
    slopes[unit + inputs + 1] = activity;
  }
  if (slopes != nullptr) slopes[weights.size() - 1] = 1;
  return sum;
}

double Network::squared_error(std::span<const double> weights,
                              std::span<const Example> examples) const {
  double sum = 0;
  for (const Example& example : examples) {
    const double miss = example.target - output(weights, example.features);
    sum += miss * miss;
  }
  return sum;
}

}  // namespace ballast::models::offgrid
