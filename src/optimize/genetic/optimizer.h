#pragma once

#include <cstddef>
#include <vector>

#include "ballast/optimize/fitness.h"

namespace ballast::optimize {

/// One start of a population-based algorithm, as ask and tell. What it asks depends only on its
/// seed and on what it was told, never on how long it will run.
class Optimizer {
 public:
  virtual ~Optimizer() = default;

  /// The designs to evaluate next; none once the space is exhausted.
  virtual std::vector<Design> ask() = 0;
  /// Takes every design of the last `ask`, in that order, with its fitness.
  virtual void tell(std::vector<Trial> trials) = 0;
  /// Offers new designs for the next `ask`, in place of as many of its own. It may ignore them.
  virtual void suggest(const std::vector<Design>& /*designs*/) {}

  /// How many generations are complete. The first population is one.
  virtual std::size_t generations() const = 0;
  /// The current population, the best first.
  virtual const std::vector<Trial>& population() const = 0;
};

}  // namespace ballast::optimize
