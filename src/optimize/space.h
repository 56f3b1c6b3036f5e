#pragma once

#include <cstddef>
#include <functional>
#include <unordered_set>
#include <vector>

namespace ballast::optimize {

class Random;

/// One design variable. A choice is an index from `lower` to `upper` whose order means nothing.
struct Dimension {
  enum class Kind { real, integer, choice };

  double lower = 0;
  double upper = 1;
  Kind kind = Kind::real;
  /// For a real variable that takes only some, unevenly spaced values: gives the nearest of them.
  std::function<double(double)> nearest;

  bool discrete() const { return kind != Kind::real; }
  /// The nearest value that the variable can take.
  double snap(double value) const;
  /// The value at `share` (0 to 1) of the range. Each discrete value owns an equal part of it.
  double at(double share) const;
};

using Space = std::vector<Dimension>;

/// A value for each dimension of a space.
using Design = std::vector<double>;

/// Gives a design that may be tried in place of any other: itself, if it may be. The same design
/// always gives the same one.
using Repair = std::function<Design(const Design&)>;

struct DesignHash {
  std::size_t operator()(const Design& design) const;
};
using DesignSet = std::unordered_set<Design, DesignHash>;

/// How many designs the space holds: infinity if a real variable has any range.
double count_designs(const Space& space);

/// Design `number` of a finite space, counting with the first variable fastest.
Design nth_design(const Space& space, std::size_t number);

/// With each range as the unit, and any two choices 1 apart.
double squared_distance(const Space& space, const Design& a, const Design& b);

Design random_design(const Space& space, Random& random);

/// A Latin hypercube (Coppitters' thesis, §2.2.3.2). Discrete spaces may give duplicates.
std::vector<Design> latin_hypercube(const Space& space, std::size_t count, Random& random);

}  // namespace ballast::optimize
