#include "ballast/uq/distribution.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace ballast::uq {
namespace {

namespace math = boost::math;
constexpr math::policies::policy<math::policies::promote_double<false>,
                                 math::policies::overflow_error<math::policies::ignore_error>>
    kPolicy;

/// Quadrature covers normal scores up to this size: probabilities down to 1e-127.
constexpr double kScoreLimit = 24;

/// The probabilities on either side of a value. Each is exact where it is small.
struct Tails {
  double below;
  double above;
};

bool has_ends(Family family) {
  return family == Family::uniform || family == Family::triangular || family == Family::beta ||
         family == Family::loguniform;
}

double log_sd(const Parameters& p) { return std::sqrt(std::log1p(std::pow(p.sd / p.mean, 2))); }
double log_mean(const Parameters& p) { return std::log(p.mean) - std::pow(log_sd(p), 2) / 2; }
Tails normal_tails(double z) { return {normal_cdf(z), normal_cdf(-z)}; }

double normal_score(Tails t) {
  return t.below <= t.above ? normal_quantile(t.below) : -normal_quantile(t.above);
}

Tails untruncated_tails(Family family, const Parameters& p, double x) {
  if (x <= (has_ends(family) ? p.min : 0) && family != Family::normal) return {0, 1};
  if (std::isinf(x) && x < 0) return {0, 1};
  if (has_ends(family) ? x >= p.max : std::isinf(x)) return {1, 0};
  const double width = p.max - p.min;
  double below = 0;
  switch (family) {
    case Family::normal:
      return normal_tails((x - p.mean) / p.sd);
    case Family::lognormal:
      return normal_tails((std::log(x) - log_mean(p)) / log_sd(p));
    case Family::gamma:
      return {math::gamma_p(p.shape, x / p.scale, kPolicy),
              math::gamma_q(p.shape, x / p.scale, kPolicy)};
    case Family::weibull: {
      const double hazard = std::pow(x / p.scale, p.shape);
      return {-std::expm1(-hazard), std::exp(-hazard)};
    }
    case Family::triangular:
      below = x < p.mode ? (x - p.min) / width * (x - p.min) / (p.mode - p.min)
                         : 1 - (p.max - x) / width * (p.max - x) / (p.max - p.mode);
      break;
    case Family::beta:
      below = math::ibeta(p.alpha, p.beta, (x - p.min) / width, kPolicy);
      break;
    case Family::loguniform:
      below = std::log(x / p.min) / std::log(p.max / p.min);
      break;
    default:
      below = (x - p.min) / width;
  }
  return {below, 1 - below};
}

double untruncated_quantile(Family family, const Parameters& p, Tails t) {
  const double width = p.max - p.min;
  const bool low = t.below <= t.above;
  switch (family) {
    case Family::normal:
      return p.mean + p.sd * normal_score(t);
    case Family::lognormal:
      return std::exp(log_mean(p) + log_sd(p) * normal_score(t));
    case Family::gamma:
      return p.scale * (low ? math::gamma_p_inv(p.shape, t.below, kPolicy)
                            : math::gamma_q_inv(p.shape, t.above, kPolicy));
    case Family::weibull:
      return p.scale * std::pow(low ? -std::log1p(-t.below) : -std::log(t.above), 1 / p.shape);
    case Family::triangular: {
      const double rising = (p.mode - p.min) / width;
      return t.below < rising ? p.min + width * std::sqrt(t.below * rising)
                              : p.max - width * std::sqrt(t.above * (1 - rising));
    }
    case Family::beta:
      return p.min + width * math::ibeta_inv(p.alpha, p.beta, t.below, kPolicy);
    case Family::loguniform:
      return p.min * std::pow(p.max / p.min, t.below);
    default:
      return p.min + width * t.below;
  }
}

void require_positive(const char* name, double value) {
  if (!(value > 0) || std::isinf(value)) {
    throw std::invalid_argument(fmt::format("{} ({}) must be above 0", name, value));
  }
}

void validate(Family family, const Parameters& p) {
  if (p.min > p.max) {
    throw std::invalid_argument(fmt::format("min ({}) is above max ({})", p.min, p.max));
  }
  if (p.min == p.max) {
    throw std::invalid_argument(fmt::format("min and max are both {}, so nothing varies", p.min));
  }
  if (has_ends(family) && !std::isfinite(p.max - p.min)) {
    throw std::invalid_argument("min and max must be finite");
  }
  if (family == Family::loguniform) {
    require_positive("min", p.min);
    require_positive("max / min", p.max / p.min);
  }
  if (family == Family::lognormal) require_positive("mean", p.mean);
  if (family == Family::normal || family == Family::lognormal) require_positive("sd", p.sd);
  if (family == Family::triangular && (p.mode < p.min || p.mode > p.max)) {
    throw std::invalid_argument(
        fmt::format("mode ({}) is not between min ({}) and max ({})", p.mode, p.min, p.max));
  }
  if (family == Family::beta) {
    require_positive("alpha", p.alpha);
    require_positive("beta", p.beta);
  }
  if (family == Family::gamma || family == Family::weibull) {
    require_positive("shape", p.shape);
    require_positive("scale", p.scale);
  }
  if (family == Family::data || family == Family::integer || family == Family::choice)
    throw std::invalid_argument("a data distribution needs values");
}

}  // namespace

double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }
double normal_quantile(double p) { return -std::numbers::sqrt2 * math::erfc_inv(2 * p, kPolicy); }

Distribution::Distribution(Family family, const Parameters& parameters)
    : family_(family), parameters_(parameters) {
  validate(family, parameters);
  const Tails at_min = untruncated_tails(family, parameters, parameters.min);
  const Tails at_max = untruncated_tails(family, parameters, parameters.max);
  cut_below_ = at_min.below;
  cut_above_ = at_max.above;
  kept_ = at_min.below < 0.5 ? at_max.below - at_min.below : at_min.above - at_max.above;
  if (!(kept_ > 1e-9)) {
    throw std::invalid_argument(fmt::format(
        "almost none of the distribution lies between min ({}) and max ({}); check their units",
        parameters.min, parameters.max));
  }
}

Distribution Distribution::data(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  if (values.empty() || values.front() == values.back()) {
    throw std::invalid_argument("the data need at least two different values");
  }
  Distribution distribution;
  distribution.parameters_ = {.min = values.front(), .max = values.back()};
  distribution.sorted_data_ = std::make_shared<const std::vector<double>>(std::move(values));
  return distribution;
}

Distribution Distribution::weighted(Family family, std::vector<double> values,
                                    const std::vector<double>& weights) {
  Distribution distribution = data(std::move(values));
  distribution.family_ = family;
  std::vector<double> cumulative(weights.size() + 1);
  std::partial_sum(weights.begin(), weights.end(), cumulative.begin() + 1);
  const double total = cumulative.back();
  for (double& each : cumulative) each /= total;
  distribution.cumulative_ = std::make_shared<const std::vector<double>>(std::move(cumulative));
  return distribution;
}

Distribution Distribution::choice(const std::vector<double>& weights) {
  for (const double weight : weights) require_positive("a weight", weight);
  std::vector<double> positions(weights.size());
  std::iota(positions.begin(), positions.end(), 0.0);
  return weighted(Family::choice, std::move(positions), weights);
}

std::optional<Distribution> Distribution::rounded() const {
  constexpr double kMostValues = 1000;
  constexpr double kIgnoredTail = 1e-9;
  const double first = std::round(quantile(kIgnoredTail));
  const double last = std::round(quantile(1 - kIgnoredTail));
  if (!(last - first < kMostValues)) return std::nullopt;
  std::vector<double> values;
  std::vector<double> weights;
  for (int step = 0; step <= static_cast<int>(last - first); ++step) {
    const double weight = cdf(first + step + 0.5) - cdf(first + step - 0.5);
    if (weight <= 0) continue;
    values.push_back(first + step);
    weights.push_back(weight);
  }
  if (values.size() < 2) {
    throw std::invalid_argument(fmt::format("every draw rounds to {}, so nothing varies", first));
  }
  return weighted(Family::integer, std::move(values), weights);
}

std::vector<double> Distribution::probabilities() const {
  std::vector<double> shares(sorted_data_->size(), 1.0 / sorted_data_->size());
  for (std::size_t i = 0; cumulative_ && i < shares.size(); ++i)
    shares[i] = (*cumulative_)[i + 1] - (*cumulative_)[i];
  return shares;
}

bool Distribution::takes_whole_numbers() const {
  return sorted_data_ &&
         std::ranges::all_of(*sorted_data_, [](double x) { return x == std::floor(x); });
}

double Distribution::least_probability() const {
  if (!sorted_data_) return 0;
  const std::vector<double> shares = probabilities();
  double least = 1;
  double of_value = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    of_value += shares[i];
    if (i + 1 == shares.size() || (*sorted_data_)[i + 1] != (*sorted_data_)[i])
      least = std::min(least, std::exchange(of_value, 0));
  }
  return least;
}

double Distribution::nearest(double x) const {
  if (!sorted_data_) return std::clamp(x, lowest(), highest());
  return *std::min_element(sorted_data_->begin(), sorted_data_->end(),
                           [x](double a, double b) { return std::abs(a - x) < std::abs(b - x); });
}

Distribution Distribution::uniform(double min, double max) {
  return {Family::uniform, {.min = min, .max = max}};
}

Distribution Distribution::normal(double mean, double sd) {
  return {Family::normal, {.mean = mean, .sd = sd}};
}

double Distribution::mean() const {
  const Parameters& p = parameters_;
  if (family_ == Family::lognormal && kept_ == 1) return p.mean;
  if (family_ == Family::triangular) return (p.min + p.mode + p.max) / 3;
  if (family_ == Family::uniform) return (p.min + p.max) / 2;
  if (family_ == Family::loguniform) return (p.max - p.min) / std::log(p.max / p.min);
  const Polynomials first = polynomials(1);  // p[1] is (x - mean) / sd.
  return first.centre + first.scale * (sorted_data_ ? 0 : first.a[0]);
}

double Distribution::sd() const {
  if (family_ == Family::loguniform)
    return std::sqrt(std::max(0.0, mean() * ((lowest() + highest()) / 2 - mean())));
  const Polynomials first = polynomials(1);
  return first.scale * first.b[0];
}

double Distribution::lowest() const {
  const bool positive =
      family_ == Family::lognormal || family_ == Family::gamma || family_ == Family::weibull;
  return positive ? std::max(0.0, parameters_.min) : parameters_.min;
}

double Distribution::highest() const { return parameters_.max; }

double Distribution::count_values() const {
  if (!sorted_data_) return HUGE_VAL;
  double count = 1;
  for (std::size_t i = 1; i < sorted_data_->size(); ++i)
    count += (*sorted_data_)[i] != (*sorted_data_)[i - 1] ? 1 : 0;
  return count;
}

double Distribution::cdf(double x) const {
  if (sorted_data_) {
    const auto [first, last] = std::equal_range(sorted_data_->begin(), sorted_data_->end(), x);
    if (cumulative_) {
      return ((*cumulative_)[first - sorted_data_->begin()] +
              (*cumulative_)[last - sorted_data_->begin()]) /
             2;
    }
    return ((first - sorted_data_->begin()) + (last - first) / 2.0) / sorted_data_->size();
  }
  const Tails t = untruncated_tails(family_, parameters_, x);
  const double p =
      t.below < 0.5 ? (t.below - cut_below_) / kept_ : 1 - (t.above - cut_above_) / kept_;
  return std::clamp(p, 0.0, 1.0);
}

double Distribution::quantile(double p, double q) const {
  if (cumulative_) {
    const auto above = std::upper_bound(cumulative_->begin() + 1, cumulative_->end() - 1, p);
    return (*sorted_data_)[above - cumulative_->begin() - 1];
  }
  if (sorted_data_) {
    const std::size_t n = sorted_data_->size();
    return (*sorted_data_)[std::min(n - 1, static_cast<std::size_t>(p * n))];
  }
  const Tails tails{cut_below_ + p * kept_, cut_above_ + q * kept_};
  return std::clamp(untruncated_quantile(family_, parameters_, tails), lowest(), highest());
}

double Distribution::at_normal_score(double z) const {
  return quantile(normal_cdf(z), normal_cdf(-z));
}

Polynomials Distribution::polynomials() const {
  if (family_ == Family::choice) return contrasts(probabilities());
  if (family_ != Family::loguniform) return polynomials(kMaxDegree);
  // Powers of x converge slowly over several decades, even for ln x or 1 / x.
  Polynomials legendre = jacobi(1, 1, std::log(lowest()), std::log(highest()));
  legendre.is_logarithmic = true;
  return legendre;
}

Polynomials Distribution::polynomials(int max_degree) const {
  const Parameters& p = parameters_;
  if (sorted_data_) return stieltjes(*sorted_data_, probabilities(), max_degree);
  if (family_ == Family::uniform) return jacobi(1, 1, p.min, p.max);
  if (family_ == Family::beta) return jacobi(p.alpha, p.beta, p.min, p.max);
  if (family_ == Family::normal && kept_ == 1) return hermite(p.mean, p.sd);
  if (family_ == Family::gamma && kept_ == 1) return laguerre(p.shape, p.scale);
  if (family_ == Family::lognormal && std::isinf(p.max)) {
    // The square of degree n has its weight around the score 2 n sigma, which must be covered.
    const double covered = (kScoreLimit - 8) / (2 * log_sd(p));
    max_degree = static_cast<int>(std::clamp<double>(covered, 1, max_degree));
  }
  return numerical_polynomials(max_degree);
}

Polynomials Distribution::numerical_polynomials(int max_degree) const {
  // The trapezoidal rule in the normal score converges geometrically where the quantile function
  // is smooth, so a triangle is taken as two pieces.
  constexpr int kHalfSteps = 480;
  constexpr double kStep = kScoreLimit / kHalfSteps;
  std::vector<double> breaks{0, 1};
  if (family_ == Family::triangular) breaks = {0, cdf(parameters_.mode), 1};

  std::vector<double> nodes;
  std::vector<double> weights;
  for (std::size_t piece = 0; piece + 1 < breaks.size(); ++piece) {
    const double share = breaks[piece + 1] - breaks[piece];
    for (int i = -kHalfSteps; share > 0 && i <= kHalfSteps; ++i) {
      const double z = i * kStep;
      nodes.push_back(quantile(breaks[piece] + share * normal_cdf(z),
                               1 - breaks[piece + 1] + share * normal_cdf(-z)));
      weights.push_back(share * kStep * std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi));
    }
  }
  return stieltjes(nodes, weights, max_degree);
}

}  // namespace ballast::uq
