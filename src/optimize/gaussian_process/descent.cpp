#include "ballast/optimize/gaussian_process/descent.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/require.h"

namespace ballast::optimize {
namespace {

/// The memory of L-BFGS. It costs little beside one evaluation of a likelihood, so it is long.
constexpr std::size_t kRememberedSteps = 20;
/// In any one coordinate. For a hyperparameter, that is one sd of its prior.
constexpr double kLongestStep = 1;
/// The usual constant of the Armijo condition.
constexpr double kSufficientDecrease = 1e-4;
/// A rejected step is shortened by this factor. Chosen, not derived.
constexpr double kBacktracking = 3;
/// One small gain may be a poor step, so it takes this many in a row to stop.
constexpr int kIdleSteps = 3;

struct Secant {
  std::vector<double> step;
  std::vector<double> change;  ///< of the gradient
};

std::vector<double> moved(std::vector<double> from, double factor, const std::vector<double>& by) {
  add_multiple(from, factor, by);
  return from;
}

/// The gradient times the estimated inverse Hessian, by the two-loop recursion.
std::vector<double> newton_step(std::vector<double> step, const std::deque<Secant>& secants) {
  if (secants.empty()) return step;
  std::vector<double> shares(secants.size());
  for (std::size_t k = secants.size(); k-- > 0;) {
    shares[k] = inner(secants[k].step, step) / inner(secants[k].step, secants[k].change);
    step = moved(std::move(step), -shares[k], secants[k].change);
  }
  const Secant& last = secants.back();
  const double scale = inner(last.step, last.change) / inner(last.change, last.change);
  for (double& each : step) each *= scale;
  for (std::size_t k = 0; k < secants.size(); ++k) {
    const double back = inner(secants[k].change, step) / inner(secants[k].step, secants[k].change);
    step = moved(std::move(step), shares[k] - back, secants[k].step);
  }
  return step;
}

}  // namespace

double descend(const SmoothFunction& function, std::vector<double>& point, int evaluations,
               double tolerance) {
  std::vector<double> gradient(point.size());
  double value = function(point, gradient);
  require(gradient.size() == point.size(), "descend: the gradient needs the size of the point");
  std::deque<Secant> secants;
  for (int idle = 0; std::isfinite(value) && idle < kIdleSteps;) {
    const std::vector<double> uphill = newton_step(gradient, secants);
    double longest = 0;
    for (const double each : uphill) longest = std::max(longest, std::abs(each));
    if (longest == 0) break;
    std::vector<double> next;
    std::vector<double> next_gradient(point.size());
    double next_value = 0;
    for (double length = std::min(1.0, kLongestStep / longest);; length /= kBacktracking) {
      if (--evaluations <= 0) return value;
      next = moved(point, -length, uphill);
      next_value = function(next, next_gradient);
      if (next_value <= value - kSufficientDecrease * length * inner(gradient, uphill)) break;
    }
    Secant secant{moved(next, -1, point), moved(next_gradient, -1, gradient)};
    if (inner(secant.step, secant.change) > 0) secants.push_back(std::move(secant));
    if (secants.size() > kRememberedSteps) secants.pop_front();
    idle = value - next_value < tolerance ? idle + 1 : 0;
    point = std::move(next);
    gradient = std::move(next_gradient);
    value = next_value;
  }
  return value;
}

}  // namespace ballast::optimize
