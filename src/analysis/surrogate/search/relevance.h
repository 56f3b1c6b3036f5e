// Which runs a surrogate should believe, and how much.

#pragma once

#include <set>

#include "ballast/analysis/surrogate/surrogate.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::analysis {

/// The positions of values that lie absurdly far from all the others: a few of them, or any number
/// up to a half if they are one value, as a simulator's code for "infeasible" is.
std::set<std::size_t> find_outliers(std::span<const double> values);

/// The runs that succeeded with such a value of an objective or a constraint, each with that
/// output.
std::map<std::size_t, std::size_t> outlying_runs(const Problem& problem, const Campaign& campaign);

/// The quarter of the trials that lie least far behind the best ones, and those. Feasible trials
/// come before the others.
optimize::Indices leading_trials(std::span<const optimize::Trial> trials);

/// For each of `points`, log(1 + how far it lies behind `front`), in widths of the box.
std::vector<double> remoteness_of(std::span<const optimize::Objectives> points,
                                  std::span<const optimize::Objectives> front,
                                  const optimize::Extent& box);

}  // namespace ballast::analysis
