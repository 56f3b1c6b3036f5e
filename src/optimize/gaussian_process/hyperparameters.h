#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace ballast::optimize {

struct NormalPrior {
  double mean = 0;
  double sd = 1;
};

/// A number that is a linear function of the hyperparameters.
struct Linear {
  double centre = 0;
  std::vector<std::pair<std::size_t, double>> slopes;  ///< with the index of their hyperparameter

  Linear operator+(const Linear& other) const {
    Linear sum{centre + other.centre, slopes};
    sum.slopes.insert(sum.slopes.end(), other.slopes.begin(), other.slopes.end());
    return sum;
  }

  /// The chain rule: adds to a function's gradient, given its derivative in this number.
  void add_gradient(double derivative, std::vector<double>& gradient) const {
    for (const auto& [index, slope] : slopes) gradient[index] += slope * derivative;
  }
};

/// The numbers that are fitted in a kernel. Each has an independent normal prior.
///
/// Sums of them make a hierarchical prior: in `shared + add(own)`, the shared part is fitted to
/// all the numbers that contain it.
struct Hyperparameters {
  /// Standard scores: (value - prior mean) / prior sd.
  std::vector<double> scores;

  /// Adds a hyperparameter, which starts at its prior mean.
  Linear add(NormalPrior prior) {
    scores.push_back(0);
    return {prior.mean, {{scores.size() - 1, prior.sd}}};
  }
  Linear declare(double mean, double sd) { return add({mean, sd}); }  ///< as in version 0.1

  double operator[](const Linear& number) const {
    double sum = number.centre;
    for (const auto& [index, slope] : number.slopes) sum += slope * scores[index];
    return sum;
  }
};

using Settings = Hyperparameters;  ///< its name in version 0.1

}  // namespace ballast::optimize
