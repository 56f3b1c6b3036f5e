#pragma once

#include <vector>

#include "ballast/study/study.h"

namespace ballast::adapters {

/// For each <stage> of a chain, a study whose model is that stage, with its links to the others.
/// The earlier stages' outputs are not yet among its variables. Throws InputError.
std::vector<study::Study> stage_studies(const study::Study& chain);

}  // namespace ballast::adapters
