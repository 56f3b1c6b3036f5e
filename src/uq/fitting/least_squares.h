#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "ballast/uq/chaos/expansion.h"

namespace ballast::uq {

/// The most terms in a full expansion. Factoring takes the cube of their number: about a minute
/// and 400 MB here.
inline constexpr std::size_t kMaxFullTerms = 3000;

/// The points cannot determine the terms: they are too few, or some terms look alike on them.
class Underdetermined : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Least squares for one basis on one sample (Coppitters, equation 2.19). The design matrix is
/// factored once, and each fit is then a few products of a matrix and a vector.
class LeastSquares {
 public:
  /// Needs more points than terms; throws Underdetermined.
  LeastSquares(const PolynomialTable& table, Basis basis);

  /// `values` has the output at each point. `duplicates` gives, for each point, the first that is
  /// the same; these are held out together. It may be empty if no two are.
  Fit fit(std::span<const double> values, std::span<const std::size_t> duplicates = {}) const;

  /// The coefficients alone.
  std::vector<double> solve(std::span<const double> values) const;

  /// The variance of each coefficient, if every value has independent noise of variance 1.
  std::vector<double> coefficient_variances() const;

 private:
  std::vector<double> coordinates(std::span<const double> values) const;
  std::vector<double> coefficients(const std::vector<double>& coordinates) const;

  Basis basis_;
  Matrix q_;  ///< A row for each term: orthonormal vectors that span the design matrix's columns.
  Matrix r_inverse_;
  std::vector<double> leverage_;
  double inverse_gram_trace_ = 0;
};

}  // namespace ballast::uq
