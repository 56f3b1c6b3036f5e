#pragma once

#include <vector>

#include "ballast/uq/chaos/polynomial_table.h"

namespace ballast::uq {

/// A polynomial chaos expansion: a sum of orthonormal terms in the germs.
struct Expansion {
  Basis basis;
  std::vector<double> coefficients{0};

  /// Coppitters, equations 2.20 and 2.21.
  double mean() const { return coefficients[0]; }
  double variance() const;

  /// Its value at each point of the table, whose degree must reach basis.max_degree().
  std::vector<double> evaluate(const PolynomialTable& table) const;
};

/// An expansion fitted to runs, and how far to trust it.
struct Fit {
  Expansion expansion;
  Truncation truncation;

  /// For each run, its value minus the prediction of a fit that did not see it.
  std::vector<double> held_out_residuals;

  /// Their mean square over the variance of the runs (Coppitters, equations 2.31 to 2.33).
  double loo = 0;

  /// The expected squared error of the coefficients over the same variance. It far exceeds `loo`
  /// where terms have their weight in a tail that no run reaches, which no held-out run can show.
  double coefficient_error = 0;

  /// The variance in the runs that a sparse fit's terms leave over. It is a part of the output's.
  double unexplained_variance = 0;

  /// The runs differ by round-off at most, and the expansion is their mean.
  bool constant = false;

  /// The expansion, the residuals and the unexplained variance are of the output over this power of
  /// two. It is 1 unless the output is so large or small that its square would overflow or
  /// underflow.
  double unit = 1;
  Expansion in_output_unit() const;

  /// For a random simulator: the variance of runs at one point, and for each run a value of that
  /// noise. Both are in `unit`. The two errors then count only what the noise cannot explain.
  double noise_variance = 0;
  std::vector<double> noise;
  /// The noise's share of the output's variance.
  double noise_share() const;

  /// The expansion is of a formula of other fits. The runs do not determine its terms, and only the
  /// residuals and the errors are theirs.
  bool is_of_formula = false;

  /// The larger of the two errors: the one that is compared with a target.
  double error() const { return loo > coefficient_error ? loo : coefficient_error; }
};

}  // namespace ballast::uq
