#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ballast/uq/chaos/expansion.h"
#include "ballast/uq/range.h"

namespace ballast::uq {

/// 95% confidence intervals. Those of the indices are by input.
struct Confidence {
  Range mean;
  Range sd;
  std::vector<Range> sobol_first;
  std::vector<Range> sobol_total;
  std::vector<Range> group_first;  ///< by RandomInputs::groups
  std::vector<Range> group_total;
  Range noise_share;
};

/// For a fit to `points`, by the wild bootstrap (Wu, 1986): its terms are fitted again and again
/// to its own values plus the held-out residuals under random signs. No refit can show the
/// variance that the terms miss, so the intervals are then widened by the fit's error. Those
/// of a formula come from that error alone.
Confidence bootstrap_fit(const Fit& fit, const RandomInputs& inputs, const Matrix& points,
                         std::uint64_t seed);

/// For the moments of a plain sample, by the symmetric bootstrap-t (Hall, 1988), which allows for
/// skew. It treats the draws as independent, which is on the safe side for Sobol' points and Latin
/// hypercubes.
Confidence bootstrap_sample(std::span<const double> values, std::uint64_t seed);

}  // namespace ballast::uq
