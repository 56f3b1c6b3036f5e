#include "ballast/uq/chaos/polynomial_table.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "ballast/uq/fitting/kernels.h"

namespace ballast::uq {

PolynomialTable::PolynomialTable(const std::vector<Germ>& germs, const Matrix& points,
                                 int max_degree)
    : degrees_(std::max(max_degree, 1)), values_(germs.size() * degrees_, points.rows()) {
  std::array<double, kMaxDegree + 1> at_point{};
  for (std::size_t g = 0; g < germs.size(); ++g) {
    const std::size_t degrees = std::min<std::size_t>(degrees_, germs[g].polynomials.max_degree());
    for (std::size_t r = 0; r < points.rows(); ++r) {
      germs[g].polynomials.evaluate(points(r, g), {at_point.data(), degrees + 1});
      for (std::size_t k = 0; k < degrees; ++k) values_(g * degrees_ + k, r) = at_point[k + 1];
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
