#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/starter/starters.h"
#include "ballast/text/error.h"

namespace ballast::starter {

/// A RHEIA case. An empty path means the file with RHEIA's default name in `folder`.
struct RheiaCase {
  std::filesystem::path folder;
  std::filesystem::path design_space;
  std::filesystem::path samples;
  std::vector<std::string> outputs;  ///< if empty, the names come from the samples
};

/// The files of a study in `destination`. study.xml runs the case's own Python model, and
/// samples.xml fits a PCE to its existing samples. If the case has samples but no model, study.xml
/// is that fit. Throws InputError with the file and line.
NewFiles import_rheia(const RheiaCase& source, const std::filesystem::path& destination,
                      const Warn& warn);

}  // namespace ballast::starter
