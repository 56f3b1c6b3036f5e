#pragma once

#include <cstdint>
#include <random>

namespace ballast::models {

double normal_cdf(double score);
/// `probability` lies strictly between 0 and 1.
double normal_quantile(double probability);
double beta_quantile(double alpha, double beta, double probability);

/// A stationary, standard normal, first-order autoregressive series:
/// x(t) = correlation x(t-1) + sqrt(1 - correlation^2) e(t).
class GaussianSeries {
 public:
  /// Series that differ in `scenario` or `stream` are independent.
  GaussianSeries(std::uint32_t scenario, std::uint32_t stream, double correlation);

  double next();

 private:
  std::mt19937_64 random_;
  double correlation_;
  double innovation_;
  double value_;
};

}  // namespace ballast::models
