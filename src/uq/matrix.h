#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace ballast::uq {

/// A dense matrix stored by rows. A sample has a row for each point.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), values_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }

  double& operator()(std::size_t r, std::size_t c) { return values_[r * columns_ + c]; }
  double operator()(std::size_t r, std::size_t c) const { return values_[r * columns_ + c]; }

  std::span<double> row(std::size_t r) { return {values_.data() + r * columns_, columns_}; }
  std::span<const double> row(std::size_t r) const {
    return {values_.data() + r * columns_, columns_};
  }

  std::vector<double> column(std::size_t c) const {
    std::vector<double> values(rows_);
    for (std::size_t r = 0; r < rows_; ++r) values[r] = (*this)(r, c);
    return values;
  }

  /// Adds a row, which must have columns() values.
  void append(std::span<const double> values) {
    values_.insert(values_.end(), values.begin(), values.end());
    ++rows_;
  }

  bool operator==(const Matrix&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace ballast::uq
