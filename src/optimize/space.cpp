#include "ballast/optimize/space.h"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <cmath>
#include <limits>
#include <numeric>

#include "ballast/optimize/random.h"

namespace ballast::optimize {

double Dimension::snap(double value) const {
  if (nearest) return nearest(std::clamp(value, lower, upper));
  // Adding zero turns -0 into 0, which a template would otherwise write with its sign.
  return std::clamp(discrete() ? std::round(value) : value, lower, upper) + 0.0;
}

double Dimension::at(double share) const {
  return snap(discrete() ? lower + std::floor(share * (upper - lower + 1))
                         : std::lerp(lower, upper, share));
}

std::size_t DesignHash::operator()(const Design& design) const {
  return boost::hash_range(design.begin(), design.end());
}

double count_designs(const Space& space) {
  double count = 1;
  for (const Dimension& dimension : space) {
    if (dimension.upper == dimension.lower) continue;
    if (!dimension.discrete()) return std::numeric_limits<double>::infinity();
    count *= dimension.upper - dimension.lower + 1;
  }
  return count;
}

Design nth_design(const Space& space, std::size_t number) {
  Design design;
  for (const Dimension& dimension : space) {
    const auto levels = static_cast<std::size_t>(dimension.upper - dimension.lower) + 1;
    design.push_back(dimension.lower + static_cast<double>(number % levels));
    number /= levels;
  }
  return design;
}

double squared_distance(const Space& space, const Design& a, const Design& b) {
  double sum = 0;
  for (std::size_t k = 0; k < space.size(); ++k) {
    if (a[k] == b[k]) continue;
    const double step = (a[k] - b[k]) / (space[k].upper - space[k].lower);
    sum += space[k].kind == Dimension::Kind::choice ? 1 : step * step;
  }
  return sum;
}

Design random_design(const Space& space, Random& random) {
  Design design;
  for (const Dimension& dimension : space) design.push_back(dimension.at(random.uniform()));
  return design;
}

std::vector<Design> latin_hypercube(const Space& space, std::size_t count, Random& random) {
  std::vector<Design> designs(count);
  std::vector<double> strata(count);
  std::iota(strata.begin(), strata.end(), 0.0);
  for (const Dimension& dimension : space) {
    random.shuffle(strata);
    for (std::size_t i = 0; i < count; ++i) {
      designs[i].push_back(dimension.at((strata[i] + random.uniform()) / count));
    }
  }
  return designs;
}

}  // namespace ballast::optimize
