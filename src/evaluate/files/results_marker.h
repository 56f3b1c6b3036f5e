#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace ballast::evaluate {

/// Marks a folder as one that takes Ballast's results, and is locked while a study writes there.
constexpr const char* kResultsMarker = ".ballast-results";

/// Where evaluations.csv grows while a study runs.
constexpr const char* kPartialEvaluations = ".evaluations.partial";

/// What the marker says. Users keep files of their own in results folders, and this list is how
/// Ballast's are told from theirs.
struct ResultsMarker {
  std::string study;  ///< the name of the study's file
  /// The digest of each file that Ballast wrote; "-" for one that is its own whatever it holds.
  std::map<std::string, std::string> files;
};

bool is_results_folder(const std::string& folder);

/// Nothing if there is no marker, or an empty one as version 0.1 left.
std::optional<ResultsMarker> read_marker(const std::filesystem::path& folder);

/// Writes in place, so that a lock on the marker holds. Throws SystemError.
void write_marker(const std::filesystem::path& folder, const ResultsMarker& marker);

}  // namespace ballast::evaluate
