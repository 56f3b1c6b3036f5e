#pragma once

#include <limits>
#include <vector>

#include "ballast/optimize/space.h"

namespace ballast::optimize {

/// A point in objective space. Every objective is minimised.
using Objectives = std::vector<double>;

/// How good a design is. Feasible designs beat infeasible ones, and failed ones lose to both.
struct Fitness {
  /// Finite numbers; empty if the design failed.
  Objectives objectives;
  /// The total violation of the constraints; 0 if they hold.
  double violation = 0;

  static Fitness failure() { return {{}, std::numeric_limits<double>::infinity()}; }
  bool failed() const { return objectives.empty(); }
  bool feasible() const { return violation <= 0; }
};

/// A design that has been evaluated.
struct Trial {
  Design design;
  Fitness fitness;
};

}  // namespace ballast::optimize
