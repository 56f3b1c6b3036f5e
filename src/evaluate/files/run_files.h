#pragma once

#include <string>
#include <vector>

namespace ballast::evaluate {

/// The files outside its folder that a run used. Paths in the study's folder are relative to it.
struct RunFiles {
  std::vector<std::string> own;        ///< the user's, read or copied in
  std::vector<std::string> installed;  ///< of the system and of installed packages
  std::vector<std::string> written;    ///< by this run or earlier ones
  /// Empty if the run was watched. Otherwise the lists hold the files that stand in for those.
  std::string why_unwatched;
};

struct Job;
struct ModelState;
struct Recording;

RunFiles files_of_run(ModelState& state, const Job& job, const Recording& recording);

}  // namespace ballast::evaluate
