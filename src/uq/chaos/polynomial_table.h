#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ballast/uq/chaos/basis.h"

namespace ballast::uq {

/// Each germ's polynomials at each point of a sample. It stands in for the design matrix
/// (Coppitters, equation 2.18), which for 100 inputs at order 3 would be 600 times its size.
class PolynomialTable {
 public:
  /// `points` has a column for each germ. A choice has all its contrasts, whatever `max_degree`.
  PolynomialTable(const std::vector<Germ>& germs, const Matrix& points, int max_degree);

  std::size_t points() const { return values_.columns(); }
  std::size_t germs() const { return first_rows_.size(); }
  /// See Polynomials::order_of.
  int order_of(Factor factor) const { return is_choice_[factor.germ] ? 1 : factor.degree; }

  /// Writes the term's value at each point: one column of the design matrix.
  void evaluate(Term term, std::span<double> column) const;

  /// For each of `terms` of the basis, the inner product of its column with `vector`. Fastest
  /// where the terms keep the order of truncated_basis().
  std::vector<double> project(const Basis& basis, std::span<const std::uint32_t> terms,
                              std::span<const double> vector) const;

 private:
  const double* of(Factor factor) const {
    return values_.row(first_rows_[factor.germ] + factor.degree - 1).data();
  }

  std::vector<std::size_t> first_rows_;  ///< by germ
  std::vector<bool> is_choice_;
  Matrix values_;
};

}  // namespace ballast::uq
