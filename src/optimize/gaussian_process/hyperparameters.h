#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace ballast::optimize {

/// A number that is linear in the settings.
struct Linear {
  double centre = 0;
  std::vector<std::pair<std::size_t, double>> slopes;

  Linear operator+(const Linear& other) const {
    Linear sum{centre + other.centre, slopes};
    sum.slopes.insert(sum.slopes.end(), other.slopes.begin(), other.slopes.end());
    return sum;
  }

  /// Adds to a gradient in the settings, given the derivative in this number.
  void add_gradient(double derivative, std::vector<double>& gradient) const {
    for (const auto& [setting, slope] : slopes) gradient[setting] += slope * derivative;
  }
};

/// What a kernel learns. Each setting has a normal hyperprior, and is held in standard deviations
/// from its centre. A sum of declarations is a hierarchy: what they share is learned from them all.
struct Settings {
  std::vector<double> scores;

  Linear declare(double centre, double sd) {
    scores.push_back(0);
    return {centre, {{scores.size() - 1, sd}}};
  }

  double operator[](const Linear& number) const {
    double sum = number.centre;
    for (const auto& [setting, slope] : number.slopes) sum += slope * scores[setting];
    return sum;
  }
};

}  // namespace ballast::optimize
