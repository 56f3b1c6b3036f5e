#include "ballast/optimize/genetic/variation.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/random.h"

namespace ballast::optimize {

/// The share of mutations that go anywhere in the range: one in three of them to an end of it.
constexpr double kLeapRate = 0.1;
/// The share of the others that shrink, by up to this factor.
constexpr double kCreepRate = 0.25;
constexpr double kFinestCreep = 0.01;

void cross(const Space& space, double index, Design& a, Design& b, Random& random) {
  for (std::size_t k = 0; k < space.size(); ++k) {
    if (a[k] == b[k] || random.chance(0.5)) continue;
    if (space[k].kind == Dimension::Kind::choice) {
      std::swap(a[k], b[k]);
      continue;
    }
    const double u = random.uniform();
    const double spread = std::pow(u <= 0.5 ? 2 * u : 0.5 / (1 - u), 1 / (index + 1));
    const double middle = (a[k] + b[k]) / 2;
    const double reach = (random.chance(0.5) ? spread : -spread) * (a[k] - b[k]) / 2;
    a[k] = space[k].snap(middle + reach);
    b[k] = space[k].snap(middle - reach);
  }
}

void shift(const Space& space, const Design& from, const Design& to, double share, Design& design) {
  for (std::size_t k = 0; k < space.size(); ++k) {
    if (space[k].kind == Dimension::Kind::choice) continue;
    design[k] = space[k].snap(design[k] + share * (to[k] - from[k]));
  }
}

void mutate(const Space& space, double index, double rate, Design& design, Random& random) {
  for (std::size_t k = 0; k < space.size(); ++k) {
    const Dimension& dimension = space[k];
    const double range = dimension.upper - dimension.lower;
    if (range == 0 || !random.chance(rate)) continue;
    if (dimension.kind == Dimension::Kind::choice) {
      const double other = dimension.lower + random.index(static_cast<std::size_t>(range));
      design[k] = other < design[k] ? other : other + 1;
      continue;
    }
    if (random.chance(kLeapRate)) {
      design[k] = dimension.snap(dimension.lower + range * (1.5 * random.uniform() - 0.25));
      continue;
    }
    double step = range * (1 - std::pow(random.uniform(), 1 / (index + 1)));
    if (random.chance(kCreepRate)) step *= std::pow(kFinestCreep, random.uniform());
    if (dimension.discrete()) step = std::max(step, 1.0);
    design[k] = dimension.snap(design[k] + (random.chance(0.5) ? step : -step));
  }
}

}  // namespace ballast::optimize
