#pragma once

#include "ballast/analysis/front/budget.h"
#include "ballast/analysis/front/problem.h"

namespace ballast::analysis {

/// Optimises with the model in the loop: one run for each design or, with <uq>, a whole
/// propagation (Coppitters' thesis, §2.2.4).
Front find_nested_front(const study::Study& study, const Problem& problem, Budget& budget);

/// The runs that it takes if it never stalls, before any that order="auto" adds.
std::size_t plan_nested_front(const study::Study& study, const Problem& problem,
                              const std::vector<evaluate::Output>& outputs);

}  // namespace ballast::analysis
