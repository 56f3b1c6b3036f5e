#pragma once

#include <string>
#include <vector>

#include "ballast/study/variables.h"

namespace ballast::report {

/// What a row of sobol.csv is about.
struct IndexSubject {
  std::string name;
  std::string kind;  ///< "input", "group" or "noise"
};

/// The rows for one design and output: each input, each group, then a random simulator's noise.
std::vector<IndexSubject> index_subjects(const study::Variables& variables);

/// Whether sobol.csv needs its last column, `kind`, since not every row is an input.
bool has_index_kinds(const study::Variables& variables);

}  // namespace ballast::report
