#include "ballast/optimize/gaussian_process/dense.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/optimize/gaussian_process/tile.h"
#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

// A slice of the right factor, 512 kB, stays in the cache. The depth and the split below also set
// the order of additions, so changing them changes the rounding, and with it the path of a study.
constexpr std::size_t kSliceDepth = 256;
constexpr std::size_t kSliceColumns = 256;
/// A matrix up to this size is factored directly.
constexpr std::size_t kSmallestSplit = 24;

/// The rows of a strip outside which it is zero.
struct Support {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Copies up to `Width` columns from `first` on into consecutive rows of that width.
template <std::size_t Width>
Support pack_strip(View from, std::size_t first, double* to) {
  const std::size_t width = std::min(Width, from.columns - first);
  for (std::size_t k = 0; k < from.rows; ++k) {
    const double* source = &from(k, first);
    // The first branch has a fixed length, and unrolls.
    if (width == Width) {
      for (std::size_t c = 0; c < Width; ++c) to[k * Width + c] = source[c * from.column_step];
    } else {
      for (std::size_t c = 0; c < Width; ++c) {
        to[k * Width + c] = c < width ? source[c * from.column_step] : 0;
      }
    }
  }
  const auto blank = [&](std::size_t k) {
    return std::all_of(to + k * Width, to + (k + 1) * Width, [](double x) { return x == 0; });
  };
  Support support{0, from.rows};
  while (support.end > 0 && blank(support.end - 1)) --support.end;
  while (support.begin < support.end && blank(support.begin)) ++support.begin;
  return support;
}

/// `add_product` for a `b` that fits in the cache. Row r needs the columns up to r + `reach`.
void add_slice(Block<double> sum, double factor, View a, View b, std::ptrdiff_t reach) {
  std::array<double, kSliceDepth * kSliceColumns> strips;
  std::array<Support, kSliceColumns / kTileColumns> supports;
  for (std::size_t c = 0; c < b.columns; c += kTileColumns) {
    supports[c / kTileColumns] = pack_strip<kTileColumns>(b, c, &strips[c * b.rows]);
  }
  std::array<double, kSliceDepth * kTileRows> rows;
  Tile tile;
  for (std::size_t r = 0; r < a.rows; r += kTileRows) {
    const std::ptrdiff_t wanted = std::min<std::ptrdiff_t>(b.columns, r + kTileRows + reach);
    if (wanted <= 0) continue;
    const Support own = pack_strip<kTileRows>(a.transposed(), r, rows.data());
    for (std::size_t c = 0; c < static_cast<std::size_t>(wanted); c += kTileColumns) {
      const std::size_t begin = std::max(own.begin, supports[c / kTileColumns].begin);
      const std::size_t end = std::min(own.end, supports[c / kTileColumns].end);
      if (begin >= end) continue;
      multiply_tile(&rows[begin * kTileRows], &strips[c * b.rows + begin * kTileColumns],
                    end - begin, tile);
      const std::size_t width = std::min(kTileColumns, b.columns - c);
      for (std::size_t i = 0; i < std::min(kTileRows, a.rows - r); ++i) {
        add_multiple({&sum(r + i, c), width}, factor, {&tile[i * kTileColumns], width});
      }
    }
  }
}

void clear_block(Block<double> block) {
  for (std::size_t r = 0; r < block.rows; ++r) std::fill_n(&block(r, 0), block.columns, 0.0);
}

bool invert_small_factor(Block<double> k) {
  std::array<double, kSmallestSplit> factor_row{};
  for (std::size_t i = 0; i < k.rows; ++i) {
    double pivot = k(i, i);
    for (std::size_t j = 0; j < i; ++j) {
      factor_row[j] = inner({&k(i, 0), j + 1}, {&k(j, 0), j + 1});
      pivot -= factor_row[j] * factor_row[j];
    }
    if (!(pivot > 0)) return false;
    clear_block(k.rows_from(i, 1));
    k(i, i) = 1 / std::sqrt(pivot);
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t c = 0; c <= j; ++c) k(i, c) -= k(i, i) * factor_row[j] * k(j, c);
    }
  }
  return true;
}

/// Recursive on halves, so that nearly all the work is in products.
bool invert_factor(Block<double> k) {
  if (k.rows <= kSmallestSplit) return invert_small_factor(k);
  const std::size_t half = (k.rows / 2 + kTileColumns - 1) / kTileColumns * kTileColumns;
  const std::size_t rest = k.rows - half;
  const Block<double> top = k.rows_from(0, half).columns_from(0, half);
  const Block<double> side = k.rows_from(half, rest).columns_from(0, half);
  const Block<double> bottom = k.rows_from(half, rest).columns_from(half, rest);
  if (!invert_factor(top)) return false;
  Dense below = product(side.read(), top.read().transposed());
  add_product(bottom, -1, below.view(), below.view().transposed(), Part::lower);
  if (!invert_factor(bottom)) return false;
  below = product(below.view(), top.read());
  clear_block(side);
  add_product(side, -1, bottom.read(), below.view());
  clear_block(k.rows_from(0, half).columns_from(half, rest));
  return true;
}

}  // namespace

Dense::Dense(View view) : Dense(view.rows, view.columns) {
  for (std::size_t r = 0; r < rows_; ++r) {
    for (std::size_t c = 0; c < columns_; ++c) (*this)(r, c) = view(r, c);
  }
}

void Dense::append(std::span<const double> row) {
  require(rows_ == 0 || row.size() == columns_, "append: all rows need the same length");
  columns_ = row.size();
  values_.insert(values_.end(), row.begin(), row.end());
  ++rows_;
}

Dense Dense::select_rows(std::span<const std::size_t> chosen) const {
  require(std::ranges::all_of(chosen, [&](std::size_t r) { return r < rows_; }),
          "select_rows: the rows must exist");
  Dense selection(0, columns_);
  for (const std::size_t r : chosen) selection.append(row(r));
  return selection;
}

void add_product(Block<double> sum, double factor, View a, View b, Part part) {
  require(a.columns == b.rows, "product: a needs as many columns as b has rows");
  require(sum.rows == a.rows && sum.columns == b.columns && sum.column_step == 1,
          "add_product: the sum needs the shape of the product, and must not be transposed");
  for (std::size_t k = 0; k < a.columns; k += kSliceDepth) {
    const std::size_t depth = std::min(kSliceDepth, a.columns - k);
    for (std::size_t c = 0; c < b.columns; c += kSliceColumns) {
      const std::size_t width = std::min(kSliceColumns, b.columns - c);
      add_slice(sum.columns_from(c, width), factor, a.columns_from(k, depth),
                b.rows_from(k, depth).columns_from(c, width),
                part == Part::lower ? -static_cast<std::ptrdiff_t>(c) : width);
    }
  }
}

Dense product(View a, View b, Part part) {
  Dense result(a.rows, b.columns);
  add_product(result.block(), 1, a, b, part);
  return result;
}

void add_multiple(std::span<double> sum, double factor, std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) sum[i] += factor * values[i];
}

double inner(std::span<const double> a, std::span<const double> b) {
  double even = 0;
  double odd = 0;
  std::size_t i = 0;
  for (; i + 1 < a.size(); i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd + (i < a.size() ? a[i] * b[i] : 0);
}

std::optional<Dense> inverse_cholesky(Dense matrix) {
  require(matrix.rows() == matrix.columns(), "inverse_cholesky: the matrix must be square");
  if (!invert_factor(matrix.block())) return std::nullopt;
  return matrix;
}

std::vector<double> solve_with(const Dense& inverse_factor, std::span<const double> b) {
  require(inverse_factor.rows() == b.size() && inverse_factor.columns() == b.size(),
          "solve_with: b needs one value for each row of the factor");
  std::vector<double> solution(b.size());
  for (std::size_t i = 0; i < b.size(); ++i) {
    const std::span<const double> row = inverse_factor.row(i).first(i + 1);
    add_multiple(solution, inner(row, b), row);
  }
  return solution;
}

Dense covariance_root(const Dense& covariance) {
  require(covariance.rows() == covariance.columns(), "covariance_root: the matrix must be square");
  // Of a variance, so what is left out is a thousandth of the sd.
  constexpr double kNegligibleShare = 1e-6;
  const std::size_t size = covariance.rows();
  std::vector<double> left(size);
  for (std::size_t i = 0; i < size; ++i) left[i] = covariance(i, i);
  Dense root(0, size);
  while (true) {
    std::size_t pivot = size;
    double largest = kNegligibleShare;
    for (std::size_t i = 0; i < size; ++i) {
      if (covariance(i, i) > 0 && left[i] > largest * covariance(i, i)) {
        largest = left[i] / covariance(i, i);
        pivot = i;
      }
    }
    if (pivot == size) return root;
    std::vector<double> row(covariance.row(pivot).begin(), covariance.row(pivot).end());
    for (std::size_t r = 0; r < root.rows(); ++r) {
      add_multiple(row, -root(r, pivot), root.row(r));
    }
    const double scale = 1 / std::sqrt(left[pivot]);
    for (std::size_t i = 0; i < size; ++i) {
      const double most = std::sqrt(std::max(left[i], 0.0));
      row[i] = std::clamp(row[i] * scale, -most, most);
      left[i] -= row[i] * row[i];
    }
    left[pivot] = 0;
    root.append(row);
  }
}

}  // namespace ballast::optimize
