#pragma once

#include <string>
#include <vector>

#include "ballast/starter/starters.h"

namespace ballast::starter {

/// Runs a command once as a study would, in a new folder with copies of `inputs`. Returns the files
/// that it wrote, and its standard output as "stdout". Throws ModelError if it fails.
NewFiles run_once(const std::string& command, const std::vector<std::string>& inputs,
                  bool has_decimal_commas = false);

}  // namespace ballast::starter
