#include "ballast/uq/chaos/expansion.h"

#include "ballast/uq/fitting/kernels.h"

namespace ballast::uq {

double Expansion::variance() const {
  return dot(coefficients.data() + 1, coefficients.data() + 1, coefficients.size() - 1);
}

Expansion Fit::in_output_unit() const {
  Expansion scaled = expansion;
  for (double& coefficient : scaled.coefficients) coefficient *= unit;
  return scaled;
}

double Fit::noise_share() const {
  if (noise_variance == 0) return 0;
  return noise_variance / (expansion.variance() + unexplained_variance + noise_variance);
}

std::vector<double> Expansion::evaluate(const PolynomialTable& table) const {
  std::vector<double> values(table.points());
  std::vector<double> column(table.points());
  for (std::size_t t = 0; t < basis.size(); ++t) {
    if (coefficients[t] == 0) continue;
    table.evaluate(basis[t], column);
    add_scaled(coefficients[t], column.data(), values.data(), values.size());
  }
  return values;
}

}  // namespace ballast::uq
