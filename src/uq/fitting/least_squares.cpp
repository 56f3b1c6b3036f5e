#include "ballast/uq/fitting/least_squares.h"

#include <fmt/format.h>

#include <Eigen/QR>
#include <cmath>

#include "ballast/uq/fitting/kernels.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

/// Replaces the rows of `vectors`, the columns of a matrix A = QR, by those of Q. Returns the
/// inverse of R.
Matrix factor_in_place(Matrix& vectors) {
  const auto points = static_cast<Eigen::Index>(vectors.columns());
  const auto terms = static_cast<Eigen::Index>(vectors.rows());
  Eigen::Map<Eigen::MatrixXd> a(&vectors(0, 0), points, terms);
  const Eigen::HouseholderQR<Eigen::MatrixXd> qr(a);
  for (Eigen::Index t = 0; t < terms; ++t) {
    if (!(std::abs(qr.matrixQR()(t, t)) > 1e-10 * a.col(t).norm())) {
      throw Underdetermined(fmt::format("the {} runs do not tell {} terms apart", points, terms));
    }
  }
  Eigen::MatrixXd q = Eigen::MatrixXd::Identity(points, terms);
  q.applyOnTheLeft(qr.householderQ());
  a = q;

  // Back substitution. Eigen's triangular solve rounds differently, which would change the last
  // digits of every expansion, and so the designs that a search goes on to.
  Matrix inverse(terms, terms);
  for (Eigen::Index i = terms; i-- > 0;) {
    const double pivot = qr.matrixQR()(i, i);
    inverse(i, i) = 1 / pivot;
    for (Eigen::Index k = i + 1; k < terms; ++k) {
      add_scaled(-qr.matrixQR()(i, k) / pivot, &inverse(k, k), &inverse(i, k), terms - k);
    }
  }
  return inverse;
}

}  // namespace

LeastSquares::LeastSquares(const PolynomialTable& table, Basis basis)
    : basis_(std::move(basis)), leverage_(table.points()) {
  const std::size_t terms = basis_.size();
  if (table.points() <= terms) {
    throw Underdetermined(fmt::format("{} runs are too few for {} terms", table.points(), terms));
  }
  q_ = Matrix(terms, table.points());
  for (std::size_t t = 0; t < terms; ++t) table.evaluate(basis_[t], q_.row(t));
  r_inverse_ = factor_in_place(q_);
  for (std::size_t t = 0; t < terms; ++t) {
    for (std::size_t i = 0; i < table.points(); ++i) leverage_[i] += q_(t, i) * q_(t, i);
    inverse_gram_trace_ += dot(r_inverse_.row(t).data(), r_inverse_.row(t).data(), terms);
  }
}

std::vector<double> LeastSquares::coordinates(std::span<const double> values) const {
  std::vector<double> result(q_.rows());
  for (std::size_t t = 0; t < result.size(); ++t) {
    result[t] = dot(q_.row(t).data(), values.data(), values.size());
  }
  return result;
}

std::vector<double> LeastSquares::coefficients(const std::vector<double>& coordinates) const {
  std::vector<double> result(coordinates.size());
  for (std::size_t t = 0; t < result.size(); ++t) {
    result[t] = dot(r_inverse_.row(t).data() + t, coordinates.data() + t, result.size() - t);
  }
  return result;
}

std::vector<double> LeastSquares::solve(std::span<const double> values) const {
  return coefficients(coordinates(values));
}

std::vector<double> LeastSquares::coefficient_variances() const {
  std::vector<double> variances(basis_.size());
  for (std::size_t t = 0; t < variances.size(); ++t)
    variances[t] = dot(r_inverse_.row(t).data(), r_inverse_.row(t).data(), variances.size());
  return variances;
}

Fit LeastSquares::fit(std::span<const double> values,
                      std::span<const std::size_t> duplicates) const {
  const std::size_t n = values.size();
  const Moments moments = sample_moments(values);
  Fit fit{.held_out_residuals = std::vector<double>(n), .constant = moments.sd == 0};
  fit.expansion.coefficients = {moments.mean};
  if (fit.constant) return fit;

  std::vector<double>& residuals = fit.held_out_residuals;
  for (std::size_t i = 0; i < n; ++i) residuals[i] = values[i] - moments.mean;
  const std::vector<double> along = coordinates(residuals);
  for (std::size_t t = 0; t < along.size(); ++t) {
    add_scaled(-along[t], q_.row(t).data(), residuals.data(), n);
  }

  fit.expansion = {basis_, coefficients(along)};
  for (double& coefficient : fit.expansion.coefficients) {
    if (std::abs(coefficient) < 1e-13 * moments.sd) coefficient = 0;  // Only round-off.
  }
  fit.expansion.coefficients[0] += moments.mean;

  const double total = moments.sd * moments.sd * (n - 1);
  const double noise = dot(residuals.data(), residuals.data(), n) / (n - basis_.size());
  fit.coefficient_error = noise * inverse_gram_trace_ * n / total;
  std::vector<double> repeats(duplicates.size());
  for (const std::size_t first : duplicates) ++repeats[first];
  for (std::size_t i = 0; i < n; ++i) {
    // A run that alone decides a term has leverage 1: without it, nothing predicts it.
    const double rest = 1 - leverage_[i] * (duplicates.empty() ? 1 : repeats[duplicates[i]]);
    residuals[i] = rest > 1e-11 ? residuals[i] / rest : values[i] - moments.mean;
  }
  fit.loo = dot(residuals.data(), residuals.data(), n) / total;
  return fit;
}

}  // namespace ballast::uq
