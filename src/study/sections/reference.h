#pragma once

#include <string>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/study/variables.h"

namespace ballast::study {

/// A <reference>: a design to show beside a front. It may lie outside the ranges of the search.
struct Reference {
  std::string name;
  std::vector<double> coordinates;  ///< along Variables::design
  /// A variable that it needs at another value than --set has fixed; empty if there is none.
  std::string overruled;
};

/// Those of an <optimize>.
std::vector<Reference> parse_references(const Element& optimize, const Variables& variables);

}  // namespace ballast::study
