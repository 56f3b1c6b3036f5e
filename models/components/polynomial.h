#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>

namespace ballast::models {

/// Eight coefficients, the constant first. Hourly loops use these in place of curves that need
/// logarithms or a root-finder.
template <typename T>
struct Polynomial {
  static constexpr std::size_t kTerms = 8;
  T terms[kTerms];
};

/// The polynomial through the points {x, y} that `curve` gives at Chebyshev's nodes in [low, high].
template <typename Curve>
Polynomial<double> interpolate(double low, double high, Curve curve) {
  constexpr std::size_t kTerms = Polynomial<double>::kTerms;
  static const std::array<double, kTerms> nodes = [] {
    std::array<double, kTerms> shares{};
    for (std::size_t i = 0; i < kTerms; ++i)
      shares[i] = (1 - std::cos(std::numbers::pi * static_cast<double>(i) / (kTerms - 1))) / 2;
    return shares;
  }();
  std::array<double, kTerms> x{}, y{};
  for (std::size_t i = 0; i < kTerms; ++i) {
    const std::pair<double, double> point = curve(low + nodes[i] * (high - low));
    x[i] = point.first;
    y[i] = point.second;
  }
  // Newton's divided differences, then multiplied out.
  for (std::size_t order = 1; order < kTerms; ++order) {
    for (std::size_t i = kTerms - 1; i >= order; --i)
      y[i] = (y[i] - y[i - 1]) / (x[i] - x[i - order]);
  }
  Polynomial<double> polynomial{};
  for (std::size_t i = kTerms; i-- > 0;) {
    for (std::size_t power = kTerms - 1; power > 0; --power)
      polynomial.terms[power] = polynomial.terms[power - 1] - x[i] * polynomial.terms[power];
    polynomial.terms[0] = y[i] - x[i] * polynomial.terms[0];
  }
  return polynomial;
}

}  // namespace ballast::models
