#pragma once

#include <span>

#include "ballast/optimize/gaussian_process/gaussian_process.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {

/// The values that an output takes exactly at several designs. Ties at one design, or in a few
/// runs, say nothing about other designs and are ignored.
uq::Atoms atoms_across_designs(const optimize::Observations& observations);

/// The runs that are not on the floor or the ceiling.
optimize::Observations uncensored_runs(const optimize::Observations& observations,
                                       const uq::Atoms& atoms);

/// Replaces each run on the floor or the ceiling by the value beyond it that `uncensored`, fitted
/// to the other runs, predicts. A Gaussian process can then fit the smooth function behind the
/// output.
void impute_censored_runs(optimize::Observations& observations, const uq::Atoms& atoms,
                          const optimize::GaussianProcess& uncensored);

}  // namespace ballast::analysis
