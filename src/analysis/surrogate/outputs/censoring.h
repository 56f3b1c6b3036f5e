#pragma once

#include <span>

#include "ballast/optimize/gaussian_process/gaussian_process.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {

/// The values that an output sits on across designs. Ties among runs at one design, or in a few
/// runs, say nothing of other designs and are left out.
uq::Atoms atoms_across_designs(const optimize::Observations& observations);

/// The runs that are not on the floor or the ceiling.
optimize::Observations uncut_runs(const optimize::Observations& observations,
                                  const uq::Atoms& atoms);

/// Gives each run on the floor or the ceiling the value beyond it that `uncut`, which has learned
/// from the other runs, predicts. A process can then learn the smooth function before the cut.
void continue_past_cut(optimize::Observations& observations, const uq::Atoms& atoms,
                       const optimize::Process& uncut);

}  // namespace ballast::analysis
