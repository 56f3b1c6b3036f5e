#pragma once

#include <cstddef>

#include "ballast/uq/range.h"

namespace ballast::uq {

/// An estimate of a probability.
struct Proportion {
  double value = 0;
  double standard_error = 0;
  Range interval;  ///< at 95% confidence
};

/// From `hits` in `trials`, with the interval of Clopper and Pearson (1934). It treats the trials
/// as independent, which is on the safe side for Sobol' points and Latin hypercubes.
Proportion proportion_of(std::size_t hits, std::size_t trials);

}  // namespace ballast::uq
