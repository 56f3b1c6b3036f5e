#pragma once

#include <string>
#include <vector>

#include "ballast/starter/starters.h"

namespace ballast::starter {

/// Runs a command once as a study would, in a folder of its own with copies of `inputs`, and
/// returns the files that it wrote, with "stdout". Throws ModelError if it fails.
NewFiles run_once(const std::string& command, const std::vector<std::string>& inputs,
                  bool has_decimal_commas = false);

}  // namespace ballast::starter
