#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "ballast/analysis/front/front.h"
#include "ballast/optimize/fitness.h"
#include "ballast/optimize/region.h"

namespace ballast::analysis {

/// A study's <optimize> with its names resolved: where to search, and what makes a design good.
struct Problem {
  optimize::Space space;  ///< of positions; see design_space.h
  /// By output, those of the objectives and constraints first.
  std::vector<Measure> measures;
  std::vector<Goal> goals;
  std::vector<Requirement> requirements;
  /// The part of `space` that may be run. Null if all of it may.
  std::shared_ptr<const optimize::Region> region;

  /// Moves a design into `region`. It is not set if there is none.
  optimize::Repair repair() const;
  optimize::Design repaired(const optimize::Design& design) const;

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

/// The measures and goals of a study's <compare>. It has no space to search.
Problem pose_comparison(const study::Study& study, const std::vector<evaluate::Output>& outputs);

/// Throws InputError if a constraint asks for one exact value, which `reason` says cannot be met.
void refuse_equalities(const study::Study& study, std::string_view reason,
                       const std::function<bool(double)>& is_refused);

/// How far `value` lies outside `limits`, relative to the limit that it breaks.
double excess_over(const study::Limits& limits, double value);

}  // namespace ballast::analysis
