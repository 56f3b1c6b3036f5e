#pragma once

#include <string>
#include <vector>

#include "ballast/starter/starters.h"
#include "ballast/study/study.h"

namespace ballast::starter {

/// Runs a command once as a study would, in a new folder with copies of `inputs`. Returns the files
/// that it wrote, and its standard output as "stdout". Throws ModelError if it fails.
NewFiles run_once(const std::string& command, const std::vector<std::string>& inputs,
                  bool has_decimal_commas = false);

/// The same for the job that a study of a command gives at its nominal point.
NewFiles run_once(const study::Study& study);

}  // namespace ballast::starter
