#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace ballast::optimize {

/// A rectangle of a matrix, possibly transposed. It owns nothing.
template <typename Number>
struct Block {
  Number* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t row_step = 0;
  std::size_t column_step = 1;

  Number& operator()(std::size_t r, std::size_t c) const {
    return data[r * row_step + c * column_step];
  }
  Block transposed() const { return {data, columns, rows, column_step, row_step}; }
  Block rows_from(std::size_t first, std::size_t count) const {
    return {data + first * row_step, count, columns, row_step, column_step};
  }
  Block columns_from(std::size_t first, std::size_t count) const {
    return transposed().rows_from(first, count).transposed();
  }
  Block<const double> read() const { return {data, rows, columns, row_step, column_step}; }
};
using View = Block<const double>;

/// A matrix stored by rows, which starts as zeros.
///
/// It is used in place of Eigen for speed: a portable program compiles Eigen for SSE2 only, while
/// these products use the widest vectors that the processor has. With AVX-512, products and inverse
/// factors are about three times as fast (`./dev bench linear_algebra`).
///
/// Products add in one fixed order, so they do not depend on the instruction set. A whole study
/// still can, since the C library picks its exp, log and pow by processor.
class Dense {
 public:
  Dense() = default;
  Dense(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), values_(rows * columns) {}
  explicit Dense(View view);

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  double& operator()(std::size_t r, std::size_t c) { return values_[r * columns_ + c]; }
  double operator()(std::size_t r, std::size_t c) const { return values_[r * columns_ + c]; }
  std::span<double> row(std::size_t r) { return {values_.data() + r * columns_, columns_}; }
  std::span<const double> row(std::size_t r) const {
    return {values_.data() + r * columns_, columns_};
  }
  View view() const { return {values_.data(), rows_, columns_, columns_}; }
  Block<double> block() { return {values_.data(), rows_, columns_, columns_}; }

  /// The first row sets the number of columns.
  void append(std::span<const double> row);
  Dense select_rows(std::span<const std::size_t> chosen) const;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

/// Which entries of a result are wanted. With `lower`, those above the diagonal are unspecified.
enum class Part { all, lower };

/// sum += factor a b, where `sum` is not transposed. The zeros of a triangular factor cost next to
/// nothing.
void add_product(Block<double> sum, double factor, View a, View b, Part part = Part::all);
Dense product(View a, View b, Part part = Part::all);

/// Inner loops, which check no sizes. They run over the length of `values` and of `a`.
void add_multiple(std::span<double> sum, double factor, std::span<const double> values);
double inner(std::span<const double> a, std::span<const double> b);

/// The inverse of the Cholesky factor: the lower triangular R with R K Rᵀ = I. Reads the lower
/// triangle of K. Returns nothing unless K is positive definite.
std::optional<Dense> inverse_cholesky(Dense matrix);

/// K⁻¹ b, from that R.
std::vector<double> solve_with(const Dense& inverse_factor, std::span<const double> b);

/// A pivoted Cholesky factor: F with Fᵀ F = K, for a K that is positive semi-definite apart from
/// round-off. It stops once less than a millionth of each variance is left. Eigen's LDLT cannot
/// stop early, and is over ten times slower on a covariance of low rank (`./dev bench
/// linear_algebra`).
Dense covariance_root(const Dense& covariance);

}  // namespace ballast::optimize
