#include "ballast/uq/sparse.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "ballast/uq/kernels.h"
#include "ballast/uq/least_squares.h"
#include "ballast/uq/sample_statistics.h"
#include "ballast/uq/sampling.h"
#include "ballast/uq/stepwise.h"

namespace ballast::uq {
namespace {

/// Shuffled, since every k-th point of a Sobol' sequence can fill one part of the cube.
std::vector<std::vector<std::size_t>> deal_folds(std::size_t points) {
  std::vector<std::size_t> order(points);
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::vector<std::size_t>> folds(points <= 40 ? points : points <= 200 ? 10 : 5);
  for (std::size_t i = 0; i < points; ++i) {
    std::swap(order[i], order[i + random_bits(points, i) % (points - i)]);
    folds[i % folds.size()].push_back(order[i]);
  }
  return folds;
}

struct Validation {
  std::size_t steps = 0;
  std::vector<double> residuals;
  double squares = std::numeric_limits<double>::infinity();
};

/// Walks all folds in step until the held-out error has long stopped falling.
Validation cross_validate(const PolynomialTable& table, const Basis& candidates,
                          std::span<const double> values) {
  std::vector<StepwisePath> paths;
  for (std::vector<std::size_t>& fold : deal_folds(values.size())) {
    paths.emplace_back(table, candidates, values, std::move(fold));
  }
  Validation best;
  std::vector<double> residuals(values.size());
  bool moved = true;
  for (std::size_t steps = 1; moved && steps <= best.steps + 15 + best.steps / 4; ++steps) {
    moved = false;
    for (StepwisePath& path : paths) {
      moved |= path.step();
      path.held_out_residuals(residuals);
    }
    const double squares = dot(residuals.data(), residuals.data(), residuals.size());
    if (squares < best.squares) best = {steps, residuals, squares};
  }
  return best;
}

}  // namespace

Fit fit_sparse(const PolynomialTable& table, const Basis& candidates,
               std::span<const double> values) {
  const std::size_t n = values.size();
  if (n < kMinSparsePoints) {
    throw Underdetermined(fmt::format("{} runs are too few for a sparse expansion", n));
  }
  const Moments moments = sample_moments(values);
  if (moments.sd == 0) return LeastSquares(table, Basis()).fit(values);
  std::vector<double> scaled(n);
  for (std::size_t i = 0; i < n; ++i) scaled[i] = (values[i] - moments.mean) / moments.sd;

  const Validation validation = cross_validate(table, candidates, scaled);
  const double error = validation.squares / (n - 1);

  // Where the folds found an exact fit, the whole sample is given the steps to find it too.
  const std::size_t steps = error < 1e-10 ? 2 * validation.steps + 10 : validation.steps;
  StepwisePath path(table, candidates, scaled, {});
  for (std::size_t taken = 0; taken < steps && path.step();) ++taken;
  Basis chosen;
  for (const std::uint32_t term : path.terms()) {
    if (term != 0) chosen.add(candidates[term]);
  }

  Fit fit = LeastSquares(table, std::move(chosen)).fit(values);
  const std::vector<double> fitted = fit.expansion.evaluate(table);
  for (std::size_t i = 0; i < n; ++i) {
    fit.unexplained_variance += (values[i] - fitted[i]) * (values[i] - fitted[i]) / n;
    fit.held_out_residuals[i] = validation.residuals[i] * moments.sd;
  }
  fit.loo = std::max(fit.loo, error);
  return fit;
}

}  // namespace ballast::uq
