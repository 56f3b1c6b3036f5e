#pragma once

#include <functional>
#include <optional>

#include "ballast/analysis/front/front.h"
#include "ballast/optimize/fitness.h"

namespace ballast::analysis {

/// A study's <optimize> with its names resolved: where to search, and what makes a design good.
struct Problem {
  optimize::Space space;
  /// By output, those of the objectives and constraints first.
  std::vector<Measure> measures;
  std::vector<Goal> goals;
  std::vector<Requirement> requirements;

  /// `value` gives a measure at one design; it is asked only for those that matter to the search.
  optimize::Fitness fitness(const std::function<double(const Measure&)>& value) const;

  /// The positions in `measures` of every objective and constraint, each once.
  std::vector<std::size_t> deciding_measures() const;

  /// The problem without uncertainty: the first objective and all the constraints that are not a
  /// spread, applied to the outputs themselves. Nothing if there is no such objective.
  std::optional<Problem> at_nominal_values() const;
};

/// Throws InputError for an output that the model lacks, or a statistic that the inputs do not
/// have.
Problem pose_problem(const study::Study& study, const std::vector<evaluate::Output>& outputs);

/// How far `value` lies outside `limits`, relative to the limit that it breaks.
double excess_over(const study::Limits& limits, double value);

}  // namespace ballast::analysis
