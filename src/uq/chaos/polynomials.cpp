#include "ballast/uq/chaos/polynomials.h"

#include <cmath>
#include <numeric>

namespace ballast::uq {

void Polynomials::evaluate(double x, std::span<double> values) const {
  values[0] = 1;
  if (are_contrasts()) {
    // Row x of the Householder reflection whose first column is -root_weights, over its weight.
    const auto choice = static_cast<std::size_t>(x);
    const double along = (root_weights[choice] + (choice == 0 ? 1 : 0)) / (1 + root_weights[0]);
    for (std::size_t k = 1; k < values.size(); ++k)
      values[k] = ((k == choice ? 1 : 0) - along * root_weights[k]) / root_weights[choice];
    return;
  }
  const double t = ((is_logarithmic ? std::log(x) : x) - centre) / scale;
  for (std::size_t k = 0; k + 1 < values.size(); ++k) {
    const double previous = k == 0 ? 0 : b[k - 1] * values[k - 1];
    values[k + 1] = ((t - a[k]) * values[k] - previous) / b[k];
  }
}

Polynomials hermite(double mean, double sd) {
  Polynomials family{.centre = mean, .scale = sd};
  for (int k = 0; k < kMaxDegree; ++k) {
    family.a.push_back(0);
    family.b.push_back(std::sqrt(k + 1.0));
  }
  return family;
}

Polynomials jacobi(double alpha, double beta, double min, double max) {
  // The weight is (1 - t)^p (1 + t)^q on [-1, 1]. The first step is written separately, because the
  // general form is 0/0 there for some exponents.
  const double p = beta - 1;
  const double q = alpha - 1;
  const double s = p + q;
  Polynomials family{.centre = min + (max - min) / 2, .scale = (max - min) / 2};
  family.a.push_back((q - p) / (s + 2));
  family.b.push_back(2 / (s + 2) * std::sqrt(alpha * beta / (s + 3)));
  for (int k = 1; k < kMaxDegree; ++k) {
    const double n = k + 1;
    const double m = 2 * n + s;
    family.a.push_back((q - p) * s / ((m - 2) * m));
    family.b.push_back(2 / m * std::sqrt(n * (n + p) * (n + q) * (n + s) / (m * m - 1)));
  }
  return family;
}

Polynomials laguerre(double shape, double scale) {
  Polynomials family{.centre = shape * scale, .scale = scale};
  for (int k = 0; k < kMaxDegree; ++k) {
    family.a.push_back(2.0 * k);
    family.b.push_back(std::sqrt((k + 1) * (k + shape)));
  }
  return family;
}

Polynomials contrasts(std::span<const double> probabilities) {
  Polynomials family;
  for (const double each : probabilities) family.root_weights.push_back(std::sqrt(each));
  return family;
}

Polynomials stieltjes(std::span<const double> nodes, std::span<const double> weights,
                      int max_degree) {
  const std::size_t n = nodes.size();
  const auto inner = [](const auto& u, const auto& v) {
    return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
  };
  Polynomials family{.centre = inner(nodes, weights)};
  double variance = 0;
  for (std::size_t i = 0; i < n; ++i) {
    variance += weights[i] * std::pow(nodes[i] - family.centre, 2);
  }
  family.scale = std::sqrt(variance);

  // Row k holds sqrt(weight) p[k](node), so that the rows are orthonormal vectors.
  std::vector<std::vector<double>> rows(1, std::vector<double>(n));
  for (std::size_t i = 0; i < n; ++i) rows[0][i] = std::sqrt(weights[i]);
  for (int k = 0; k < max_degree; ++k) {
    std::vector<double> next = rows.back();
    for (std::size_t i = 0; i < n; ++i) next[i] *= (nodes[i] - family.centre) / family.scale;
    const double diagonal = inner(next, rows.back());
    for (int pass = 0; pass < 2; ++pass) {
      for (const auto& row : rows) {
        const double overlap = inner(next, row);
        for (std::size_t i = 0; i < n; ++i) next[i] -= overlap * row[i];
      }
    }
    const double norm = std::sqrt(inner(next, next));
    if (!(norm > 1e-7)) break;  // The nodes determine no higher degree.
    for (double& value : next) value /= norm;
    family.a.push_back(diagonal);
    family.b.push_back(norm);
    rows.push_back(std::move(next));
  }
  return family;
}

}  // namespace ballast::uq
