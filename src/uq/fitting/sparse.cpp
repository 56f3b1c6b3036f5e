#include "ballast/uq/fitting/sparse.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <utility>

#include "ballast/uq/fitting/kernels.h"
#include "ballast/uq/fitting/least_squares.h"
#include "ballast/uq/fitting/stepwise.h"
#include "ballast/uq/sampling.h"
#include "ballast/uq/statistics/sample_statistics.h"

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

/// The same, with each point in the fold of its first duplicate.
std::vector<std::vector<std::size_t>> deal_folds(std::span<const std::size_t> duplicates) {
  std::map<std::size_t, std::vector<std::size_t>> by_first;
  for (std::size_t i = 0; i < duplicates.size(); ++i) by_first[duplicates[i]].push_back(i);
  std::vector<std::vector<std::size_t>> groups;
  groups.reserve(by_first.size());
  for (auto& [first, group] : by_first) groups.push_back(std::move(group));
  std::vector<std::vector<std::size_t>> folds = deal_folds(groups.size());
  for (std::vector<std::size_t>& fold : folds) {
    for (const std::size_t group : std::exchange(fold, {}))
      fold.insert(fold.end(), groups[group].begin(), groups[group].end());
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
                          std::span<const double> values, std::span<const std::size_t> duplicates) {
  std::vector<StepwisePath> paths;
  for (std::vector<std::size_t>& fold :
       duplicates.empty() ? deal_folds(values.size()) : deal_folds(duplicates)) {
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
               std::span<const double> values, std::span<const std::size_t> duplicates) {
  const std::size_t n = values.size();
  if (n < kMinSparsePoints) {
    throw Underdetermined(fmt::format("{} runs are too few for a sparse expansion", n));
  }
  const Moments moments = sample_moments(values);
  if (moments.sd == 0) return LeastSquares(table, Basis()).fit(values);
  std::vector<double> scaled(n);
  for (std::size_t i = 0; i < n; ++i) scaled[i] = (values[i] - moments.mean) / moments.sd;

  const Validation validation = cross_validate(table, candidates, scaled, duplicates);
  const double error = validation.squares / (n - 1);

  // Where the folds found an exact fit, the whole sample is given the steps to find it too.
  const std::size_t steps = error < 1e-10 ? 2 * validation.steps + 10 : validation.steps;
  StepwisePath path(table, candidates, scaled, {});
  for (std::size_t taken = 0; taken < steps && path.step();) ++taken;
  Basis chosen;
  for (const std::uint32_t term : path.terms()) {
    if (term != 0) chosen.add(candidates[term]);
  }

  Fit fit = LeastSquares(table, std::move(chosen)).fit(values, duplicates);
  const std::vector<double> fitted = fit.expansion.evaluate(table);
  for (std::size_t i = 0; i < n; ++i) {
    fit.unexplained_variance += (values[i] - fitted[i]) * (values[i] - fitted[i]) / n;
    fit.held_out_residuals[i] = validation.residuals[i] * moments.sd;
  }
  fit.loo = std::max(fit.loo, error);
  return fit;
}

}  // namespace ballast::uq
