#pragma once

#include <string>
#include <vector>

#include "ballast/study/sections/optimize_section.h"

namespace ballast::study {

/// A <compare>: given designs, to be analysed under the same draws.
struct CompareSection {
  Place place;
  std::vector<std::vector<double>> designs;  ///< coordinates along Variables::design
  std::vector<std::string> names;            ///< from the file, or "design 1", "design 2", ...
  /// What makes a design better. Without any, it is a lower mean of each output.
  std::vector<Objective> objectives;
  std::vector<Chance> chances;
};

CompareSection parse_compare(const Element& element, const Variables& variables);

}  // namespace ballast::study
