#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/starter/starters.h"
#include "ballast/text/error.h"

namespace ballast::starter {

/// A RHEIA case. An empty path means the file of RHEIA's own name in `folder`.
struct RheiaCase {
  std::filesystem::path folder;
  std::filesystem::path design_space;
  std::filesystem::path samples;
  std::vector<std::string> outputs;  ///< none to take their names from the samples
};

/// The files of a study in `destination`. study.xml runs the case's own Python model, and
/// samples.xml fits its earlier samples; a case with samples and no model has the latter as
/// study.xml. Throws InputError with the file and line.
NewFiles import_rheia(const RheiaCase& source, const std::filesystem::path& destination,
                      const Warn& warn);

}  // namespace ballast::starter
