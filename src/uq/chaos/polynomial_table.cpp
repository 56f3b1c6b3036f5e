#include "ballast/uq/chaos/polynomial_table.h"

#include <algorithm>
#include <numeric>

#include "ballast/uq/fitting/kernels.h"

namespace ballast::uq {

PolynomialTable::PolynomialTable(const std::vector<Germ>& germs, const Matrix& points,
                                 int max_degree) {
  const auto degrees_of = [max_degree](const Germ& germ) -> std::size_t {
    const int most = germ.polynomials.max_degree();
    return germ.polynomials.are_contrasts() ? most : std::min(std::max(max_degree, 1), most);
  };
  std::size_t rows = 0;
  for (const Germ& germ : germs) {
    first_rows_.push_back(rows);
    is_choice_.push_back(germ.polynomials.are_contrasts());
    rows += degrees_of(germ);
  }
  values_ = Matrix(rows, points.rows());
  std::vector<double> at_point;
  for (std::size_t g = 0; g < germs.size(); ++g) {
    const std::size_t degrees = degrees_of(germs[g]);
    at_point.resize(degrees + 1);
    for (std::size_t r = 0; r < points.rows(); ++r) {
      germs[g].polynomials.evaluate(points(r, g), at_point);
      for (std::size_t k = 0; k < degrees; ++k) values_(first_rows_[g] + k, r) = at_point[k + 1];
    }
  }
}

void PolynomialTable::evaluate(Term term, std::span<double> column) const {
  if (term.empty()) {
    std::fill(column.begin(), column.end(), 1.0);
    return;
  }
  std::copy_n(of(term[0]), points(), column.begin());
  for (const Factor& factor : term.subspan(1)) {
    multiply(column.data(), of(factor), column.data(), points());
  }
}

std::vector<double> PolynomialTable::project(const Basis& basis,
                                             std::span<const std::uint32_t> terms,
                                             std::span<const double> vector) const {
  // Row k is `vector` times the first k factors of `prefix`, so a term costs one inner product
  // and whatever factors it does not share with the term before it.
  Matrix partial(0, points());
  partial.append(vector);
  Term prefix;
  std::vector<double> products(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const Term term = basis[terms[i]];
    if (term.empty()) {
      products[i] = std::accumulate(vector.begin(), vector.end(), 0.0);
      continue;
    }
    const Term wanted = term.first(term.size() - 1);
    std::size_t k = 0;
    while (k < prefix.size() && k < wanted.size() && prefix[k] == wanted[k]) ++k;
    for (; k < wanted.size(); ++k) {
      if (partial.rows() == k + 1) partial.append(vector);
      multiply(partial.row(k).data(), of(wanted[k]), partial.row(k + 1).data(), points());
    }
    prefix = wanted;
    products[i] = dot(partial.row(wanted.size()).data(), of(term.back()), points());
  }
  return products;
}

}  // namespace ballast::uq
