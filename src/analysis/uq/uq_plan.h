#pragma once

#include <string>
#include <vector>

#include "ballast/evaluate/model.h"
#include "ballast/study/study.h"

namespace ballast::analysis {

/// Throws InputError, with advice, if the order of `section` makes a basis that is too large.
void require_tractable(const study::UqSection& section, const uq::RandomInputs& inputs);

/// The fewest runs that determine a fit.
std::size_t fewest_runs(const study::UqSection& section, const uq::RandomInputs& inputs);

/// How many runs a design has after each round. Only order="auto" has more than one, and goes on
/// to the next while the error is above its target. Throws InputError for too few samples.
std::vector<std::size_t> plan_rounds(const study::UqSection& section,
                                     const uq::RandomInputs& inputs);

/// How many runs in a row are made at one point of the sample, each with its own seed.
std::size_t runs_per_point(const study::Study& study);

/// How many points of a Sobol' sequence are sure to have each value of a choice among them.
std::size_t points_to_cover(const uq::Distribution& choice);

/// Throws InputError if some value of an uncertain choice is in none of the first `runs` runs.
void require_every_choice(const study::Study& study, const uq::RandomInputs& inputs,
                          std::size_t runs);

/// Throws InputError, with the nearest name, if the model has no such output.
std::size_t find_output(const std::vector<evaluate::Output>& outputs, const std::string& name,
                        const Place& place);

/// The outputs that the study is about, ascending: those that <uq> or <optimize> name, else all.
std::vector<std::size_t> outputs_of_interest(const study::Study& study,
                                             const std::vector<evaluate::Output>& outputs);

/// What to try when a fit's error is above its target, as a clause.
std::string advice_on_poor_fit(const study::Study& study);

}  // namespace ballast::analysis
