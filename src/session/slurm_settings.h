#pragma once

#include <optional>

#include "ballast/evaluate/slurm/options.h"
#include "ballast/session/options.h"
#include "ballast/study/study.h"

namespace ballast::session {

/// The study's <slurm> with the flags on top; nothing if runs are local. It is checked either way.
std::optional<evaluate::SlurmOptions> slurm_options(const study::Study& study,
                                                    const RunOptions& flags);

}  // namespace ballast::session
