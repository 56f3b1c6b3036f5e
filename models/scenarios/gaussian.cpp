#include "ballast/models/scenarios/gaussian.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cmath>
#include <numbers>

namespace ballast::models {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double standard_normal(std::mt19937_64& random) {
  return boost::random::normal_distribution<double>()(random);
}

}  // namespace

double normal_cdf(double score) { return std::erfc(-score / std::numbers::sqrt2) / 2; }

double normal_quantile(double probability) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, InDoubles());
}

double beta_quantile(double alpha, double beta, double probability) {
  return boost::math::ibeta_inv(alpha, beta, probability, InDoubles());
}

GaussianSeries::GaussianSeries(std::uint32_t scenario, std::uint32_t stream, double correlation)
    : random_(std::uint64_t{stream} << 32 | scenario),
      correlation_(correlation),
      innovation_(std::sqrt(1 - correlation * correlation)),
      value_(standard_normal(random_)) {}

double GaussianSeries::next() {
  return value_ = correlation_ * value_ + innovation_ * standard_normal(random_);
}

}  // namespace ballast::models
