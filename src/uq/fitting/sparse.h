#pragma once

#include <span>

#include "ballast/uq/chaos/expansion.h"

namespace ballast::uq {

/// The most candidates for a sparse expansion: 100 inputs at order 3 have 176,851.
inline constexpr std::size_t kMaxSparseCandidates = 1'000'000;

/// Fewer runs leave nothing to validate a choice of terms on.
inline constexpr std::size_t kMinSparsePoints = 6;

/// A sparse expansion: the terms that stepwise regression picks from `candidates`.
///
/// Terms that were picked for fitting the runs also fit each left-out run too well, so the closed
/// form of the leave-one-out error is too optimistic. Here the whole selection is repeated without
/// the held-out runs: one at a time up to 40 runs, in 10 folds up to 200, and in 5 beyond. That
/// gives the fit's error, and the number of steps to take. `duplicates` is as for
/// LeastSquares::fit. Throws Underdetermined.
Fit fit_sparse(const PolynomialTable& table, const Basis& candidates,
               std::span<const double> values, std::span<const std::size_t> duplicates = {});

}  // namespace ballast::uq
