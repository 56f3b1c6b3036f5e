#include "ballast/analysis/surrogate/outputs/draw_indices.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ballast::analysis {
namespace {

using optimize::Dense;
using optimize::Monomial;

/// Beside the linear terms. It is a tenth of the draws, so that least squares is stable.
constexpr std::size_t kMostIndexTerms = 400;
/// Lets a choice that few draws have, or an input with few values, leave the equations solvable.
constexpr double kRidge = 1e-9;

/// A row of coefficients for each row of `draws`.
Dense fit_terms(const Dense& draws, const DrawPoints& points, const optimize::Domain& domain,
                const std::vector<Monomial>& terms) {
  optimize::Kernel kernel(domain);
  kernel.set_terms(terms);
  const Dense all = kernel.term_values(points.polynomials);
  const optimize::View values = all.view().rows_from(0, draws.columns());
  Dense normal = product(values.transposed(), values, optimize::Part::lower);
  for (std::size_t t = 0; t < terms.size(); ++t) normal(t, t) += kRidge * draws.columns();
  const Dense factor = inverse_cholesky(std::move(normal)).value();
  Dense centred = draws;
  for (std::size_t r = 0; r < centred.rows(); ++r) {
    const double mean = moments_of(draws.row(r)).first;
    for (double& draw : centred.row(r)) draw -= mean;
  }
  const Dense sums = product(centred.view(), values);
  return product(product(sums.view(), factor.view().transposed()).view(), factor.view());
}

/// Adds the terms whose inputs have the largest product of `shares`.
void add_leading_terms(std::vector<Monomial>& terms, const optimize::Domain& domain,
                       const std::vector<double>& shares) {
  const std::size_t linear = terms.size();
  std::set<std::pair<double, Monomial>> open;
  const auto offer_children = [&](const Monomial& parent) {
    for (std::size_t i = parent.back(); i < shares.size(); ++i) {
      const bool is_rival =
          i != parent.back() && domain.source_of(i) == domain.source_of(parent.back());
      if (is_rival || parent.size() == optimize::kProcessDegree ||
          static_cast<std::size_t>(std::ranges::count(parent, i)) >= domain.degrees[i])
        continue;
      Monomial child = parent;
      child.push_back(i);
      double rank = 0;
      for (const std::size_t input : child) rank -= std::log(shares[input]);
      open.emplace(rank, std::move(child));
    }
  };
  for (std::size_t t = 1; t < linear; ++t) offer_children(terms[t]);
  while (!open.empty() && terms.size() < linear + kMostIndexTerms) {
    terms.push_back(open.extract(open.begin()).value().second);
    offer_children(terms.back());
  }
  std::stable_sort(terms.begin(), terms.end(),
                   [](const Monomial& a, const Monomial& b) { return a.size() < b.size(); });
}

}  // namespace

std::vector<uq::SobolIndices> sobol_indices_of_draws(const Dense& draws, const DrawPoints& points,
                                                     const optimize::Domain& domain,
                                                     const uq::RandomInputs& inputs) {
  // An input may act only through its square or with others, so none has a share of 0. And each
  // degree counts against a term, even in an input that has all the variance.
  constexpr double kLeastShare = 0.02;
  constexpr double kLargestShare = 0.1;
  std::vector<Monomial> terms{{}};
  for (std::size_t i = 0; i < domain.degrees.size(); ++i) {
    if (domain.degrees[i] > 0) terms.push_back({i});
  }
  const Dense slopes = fit_terms(draws, points, domain, terms);
  std::vector<double> shares(domain.degrees.size(), kLeastShare);
  for (std::size_t r = 0; r < slopes.rows(); ++r) {
    const double sd = moments_of(draws.row(r)).second;
    for (std::size_t t = 1; t < terms.size() && sd > 0; ++t) {
      double& share = shares[terms[t][0]];
      share = std::clamp(std::pow(slopes(r, t) / sd, 2), share, kLargestShare);
    }
  }
  add_leading_terms(terms, domain, shares);
  const Dense coefficients = fit_terms(draws, points, domain, terms);
  uq::Expansion expansion{basis_of(terms, points)};
  std::vector<uq::SobolIndices> indices;
  for (std::size_t r = 0; r < coefficients.rows(); ++r) {
    expansion.coefficients.assign(coefficients.row(r).begin(), coefficients.row(r).end());
    expansion.coefficients[0] += moments_of(draws.row(r)).first;
    indices.push_back(uq::sobol_indices(expansion, inputs));
  }
  return indices;
}

}  // namespace ballast::analysis
