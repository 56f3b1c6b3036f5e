// A search moves among positions, which are evenly spread for its purpose. A position is the
// variable's coordinate, except that it is the logarithm on a logarithmic scale, and otherwise the
// number of steps where there is a step.

#pragma once

#include <memory>
#include <vector>

#include "ballast/optimize/region.h"
#include "ballast/study/study.h"

namespace ballast::analysis {

optimize::Space design_space(const study::Variables& variables);

/// Along Variables::design.
std::vector<double> coordinates_at(const study::Variables& variables, optimize::Design position);
optimize::Design position_of(const study::Variables& variables, std::vector<double> coordinates);

/// The positions of the designs that <optimize> is to try first.
std::vector<optimize::Design> initial_positions(const study::Study& study);

/// The positions that meet every <require>. Null if the study has none.
std::shared_ptr<const optimize::Region> allowed_region(const study::Study& study);

/// The same, but throws InputError if no design was found in it.
std::shared_ptr<const optimize::Region> nonempty_region(const study::Study& study);

}  // namespace ballast::analysis
