#pragma once

#include <optional>

#include "ballast/uq/fitting/regression.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::uq {

/// For an output that is a smooth function cut off at a floor or a ceiling, as max(0, demand -
/// supply) is: an expansion of the function before the censoring.
struct CensoredFit {
  Expansion expansion;
  /// For each run, what the censored expansion predicts without having seen it.
  std::vector<double> predicted;
  double error = 0;  ///< the mean square of their errors, over the variance of the runs
};

/// Fits the runs between the floor and the ceiling, at the order that best predicts all runs.
/// `whole` is the fit to all of them, which is returned if it does better.
CensoredFit fit_censored(const std::vector<Germ>& germs, const Matrix& points,
                         std::span<const double> values, const Atoms& atoms, const Fit& whole,
                         bool sparse);

}  // namespace ballast::uq
