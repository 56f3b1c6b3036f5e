#pragma once

#include <span>
#include <vector>

#include "ballast/uq/fitting/regression.h"

namespace ballast::uq {

/// Fits the runs of a random simulator, of which some were made at the same point.
///
/// The scatter between such runs is the noise. What the fit misses beyond it is its error, if an F
/// test of lack of fit shows that there is any. Noise inflates the square of every coefficient, so
/// the coefficients are shrunk until the expansion's variance is unbiased.
///
/// `regression` is for `points`. `is_sparse` says whether it chooses its terms.
Fit fit_with_noise(const Regression& regression, bool is_sparse, const std::vector<Germ>& germs,
                   const Matrix& points, std::span<const double> values);

/// How many times one estimate of a variance may exceed another of the same variance by chance:
/// the 99.9% point of the F distribution, for their degrees of freedom.
double chance_variance_ratio(std::size_t freedom_above, std::size_t freedom_below);

}  // namespace ballast::uq
