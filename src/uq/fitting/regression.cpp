#include "ballast/uq/fitting/regression.h"

#include <fmt/format.h>

#include <map>

#include "ballast/uq/fitting/sparse.h"
#include "ballast/uq/statistics/sample_statistics.h"

namespace ballast::uq {
namespace {

/// A search for the order lists no more candidates than this for any one order.
constexpr double kMostSearchedCandidates = 20'000;

std::vector<Truncation> truncations_to_try(const std::vector<Germ>& germs, std::size_t points,
                                           const RegressionOptions& options) {
  std::vector<Truncation> truncations{{options.order.value_or(1), options.q.value_or(1)}};
  if (options.order) return truncations;

  const double most_terms =
      options.sparse ? kMostSearchedCandidates : std::min<double>(points / 1.5, kMaxFullTerms);
  for (int order = 2; order <= kMaxDegree; ++order) {
    Truncation next{order, truncations.back().q};
    while (options.sparse && !options.q && next.q > 0.5 && count_terms(germs, next) > most_terms) {
      next.q -= 0.25;
    }
    if (count_terms(germs, next) > most_terms) break;
    truncations.push_back(next);
  }
  return truncations;
}

/// A run whose duplicate stays in the fit is not held out at all. Empty if there are no duplicates,
/// or if the points are all that the inputs can take, so that nothing is left to predict.
std::vector<std::size_t> duplicates_among(const std::vector<Germ>& germs, const Matrix& points) {
  double possible = 1;
  for (const Germ& germ : germs) possible *= germ.distribution.count_values();
  std::map<std::vector<double>, std::size_t> first;
  std::vector<std::size_t> duplicates(points.rows());
  for (std::size_t r = 0; r < points.rows(); ++r)
    duplicates[r] =
        first.try_emplace({points.row(r).begin(), points.row(r).end()}, r).first->second;
  if (first.size() == points.rows() || static_cast<double>(first.size()) >= possible)
    duplicates.clear();
  return duplicates;
}

}  // namespace

Regression::Regression(const std::vector<Germ>& germs, const Matrix& points,
                       const RegressionOptions& options)
    : Regression(germs, points, options.sparse, truncations_to_try(germs, points.rows(), options)) {
}

Regression::Regression(const std::vector<Germ>& germs, const Matrix& points, bool sparse,
                       const std::vector<Truncation>& truncations)
    : table_(germs, points, truncations.back().order),
      duplicates_(duplicates_among(germs, points)) {
  if (sparse && points.rows() < kMinSparsePoints) {
    throw Underdetermined(fmt::format("{} runs are too few for a sparse expansion", points.rows()));
  }
  for (const Truncation& truncation : truncations) {
    Basis basis = truncated_basis(germs, truncation);
    if (sparse) {
      trials_.push_back({truncation, std::nullopt, std::move(basis)});
      continue;
    }
    try {
      trials_.push_back({truncation, LeastSquares(table_, std::move(basis)), {}});
    } catch (const Underdetermined&) {
      if (trials_.empty()) throw;
      break;
    }
  }
}

Fit Regression::fit(std::span<const double> values) const {
  // An odd or an even function gains only from every other order, and a wavy one from none of
  // the first few, so the search goes on through this many orders without a gain.
  constexpr int kPatience = 3;
  constexpr double kExact = 1e-12;
  const double unit = safe_unit(values);
  std::vector<double> scaled(values.begin(), values.end());
  for (double& value : scaled) value /= unit;
  Fit best;
  for (const Trial& trial : trials_) {
    Fit fit = trial.full ? trial.full->fit(scaled, duplicates_)
                         : fit_sparse(table_, trial.candidates, scaled, duplicates_);
    fit.unit = unit;
    fit.truncation = trial.truncation;
    // A higher order must win clearly, or the choice itself would bias the error downwards.
    if (&trial == trials_.data() || fit.error() < 0.9 * best.error()) best = std::move(fit);
    if (best.error() < kExact || trial.truncation.order >= best.truncation.order + kPatience) break;
  }
  return best;
}

}  // namespace ballast::uq
