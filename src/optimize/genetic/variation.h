#pragma once

#include "ballast/optimize/space.h"

namespace ballast::optimize {

/// Crosses two designs in place, each variable with probability 1/2: simulated binary crossover
/// (Deb and Agrawal 1995) for numbers, a swap for choices. A larger `index` keeps children nearer
/// their parents.
///
/// Here and in `mutate` a value past a bound is put on it, so that "no battery" is exactly 0.
void cross(const Space& space, double index, Design& a, Design& b, Random& random);

/// Moves a design by a share of the step between two others, as differential evolution does
/// (Storn and Price 1997). Its variables move together, so it can follow a slanted constraint.
void shift(const Space& space, const Design& from, const Design& to, double share, Design& design);

/// Changes each variable with probability `rate`: polynomial mutation (Deb and Goyal 1996) for
/// numbers, by at least one for integers, and any other value for choices. A few steps are long,
/// to recover a part of the front that lies beyond an infeasible gap, and some are tiny, which
/// settle a population that has gathered just short of a limit.
void mutate(const Space& space, double index, double rate, Design& design, Random& random);

}  // namespace ballast::optimize
