#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "ballast/uq/chaos/polynomials.h"

namespace ballast::uq {

enum class Family {
  uniform,
  normal,
  lognormal,
  triangular,
  beta,
  gamma,
  weibull,
  data,
  loguniform,
  integer,
  choice
};

/// The parameters of every family; each reads its own.
struct Parameters {
  /// Normal and lognormal: of the variable itself, before any truncation.
  double mean = 0;
  double sd = 1;
  /// The ends of a uniform, loguniform, triangular or beta distribution. They truncate a normal,
  /// lognormal, gamma or Weibull one.
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  double mode = 0;
  double alpha = 1;
  double beta = 1;
  double shape = 1;
  double scale = 1;
};

/// The distribution of one real variable. Cheap to copy.
class Distribution {
 public:
  /// Throws std::invalid_argument, in words for users, if the parameters describe none.
  Distribution(Family family, const Parameters& parameters);

  /// The distribution that takes each of `values` with equal probability.
  static Distribution data(std::vector<double> values);
  /// A choice among 0, 1, ... whose order means nothing, in proportion to `weights`.
  static Distribution choice(const std::vector<double>& weights);
  static Distribution uniform(double min, double max);
  static Distribution normal(double mean, double sd);

  Family family() const { return family_; }
  const Parameters& parameters() const { return parameters_; }

  /// The distribution of the nearest whole number. Nothing if over a thousand of those are likely:
  /// rounding then changes too little to need other polynomials.
  std::optional<Distribution> rounded() const;

  /// Whether it takes only listed values: its family is `data`, `integer` or `choice`.
  bool is_discrete() const { return sorted_data_ != nullptr; }
  /// Whether it is discrete, and all its values are whole.
  bool takes_whole_numbers() const;
  /// The probability of the least likely of those values; 0 if it is not discrete.
  double least_probability() const;
  /// The value nearest to x that it takes.
  double nearest(double x) const;

  /// The moments, after any truncation.
  double mean() const;
  double sd() const;

  /// The ends of the support, which may be infinite.
  double lowest() const;
  double highest() const;

  /// How many different values it takes: infinity unless it is discrete.
  double count_values() const;

  /// The probability of a value at most x. At a discrete value, the middle of the step.
  double cdf(double x) const;

  /// The value below which the share p lies, for 0 < p < 1.
  double quantile(double p) const { return quantile(p, 1 - p); }

  /// The quantile at the probability that a standard normal variable is below z.
  double at_normal_score(double z) const;

  /// The polynomials that are orthonormal under this distribution. Takes up to a millisecond.
  Polynomials polynomials() const;

 private:
  Distribution() = default;
  static Distribution weighted(Family family, std::vector<double> values,
                               const std::vector<double>& weights);
  /// One for each of the sorted values.
  std::vector<double> probabilities() const;

  /// Takes q = 1 - p as well, which keeps its digits in the upper tail.
  double quantile(double p, double q) const;
  Polynomials numerical_polynomials(int max_degree) const;
  Polynomials polynomials(int max_degree) const;

  Family family_ = Family::data;
  Parameters parameters_;
  double cut_below_ = 0;  ///< The probability that truncation removes on either side.
  double cut_above_ = 0;
  double kept_ = 1;
  std::shared_ptr<const std::vector<double>> sorted_data_;
  /// The probability below each of those values, and then 1. Null if they are equally likely.
  std::shared_ptr<const std::vector<double>> cumulative_;
};

/// The standard normal distribution function and its inverse.
double normal_cdf(double z);
double normal_quantile(double p);

}  // namespace ballast::uq
