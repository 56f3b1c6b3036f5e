#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ballast/uq/fitting/least_squares.h"

namespace ballast::uq {

struct RegressionOptions {
  bool sparse = false;
  /// Without one, each fit takes the order with the lowest error on its runs.
  std::optional<int> order = 2;
  /// Of the hyperbolic truncation. Without one it is 1, or lower where a search for a sparse
  /// expansion's order would otherwise meet too many candidates.
  std::optional<double> q;
};

/// Fits expansions to any number of outputs on one sample. What depends on the sample alone is
/// done once. fit() may be called from several threads.
class Regression {
 public:
  /// `points` has a column for each germ. Throws Underdetermined.
  Regression(const std::vector<Germ>& germs, const Matrix& points,
             const RegressionOptions& options);

  Fit fit(std::span<const double> values) const;

 private:
  /// One truncation to try: factored for a full expansion, listed for a sparse one.
  struct Trial {
    Truncation truncation;
    std::optional<LeastSquares> full;
    Basis candidates;
  };

  Regression(const std::vector<Germ>& germs, const Matrix& points, bool sparse,
             const std::vector<Truncation>& truncations);

  PolynomialTable table_;
  std::vector<Trial> trials_;
  std::vector<std::size_t> duplicates_;  ///< see LeastSquares::fit
};

}  // namespace ballast::uq
