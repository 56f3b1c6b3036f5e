#pragma once

#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/manifest/present_state.h"

namespace ballast::evaluate {

/// One difference between a manifest and the machine as it is now.
struct Change {
  enum class Weight {
    unknown,   ///< a script mentions it, but whether a run reads it cannot be seen
    doubtful,  ///< probably harmless
    certain,
  };
  Weight weight = Weight::certain;
  std::string text;   ///< such as "physics.py has changed"
  std::string state;  ///< the same only for a change between the same two values
};

/// A study that has moved is followed: its own files are looked for in its new folder, and others
/// both where they were and where they would be if they had moved with it.
std::vector<Change> changes_since(const Manifest& manifest, const StudyFiles& files,
                                  PresentState& present);

/// The study's programs that a manifest has at their present paths, and those of which it has a
/// copy or a link in another folder.
struct ProgramPlaces {
  std::set<std::string> same;
  std::set<std::string> elsewhere;
};
ProgramPlaces places_of_programs(const Manifest& manifest, const StudyFiles& files,
                                 PresentState& present);

}  // namespace ballast::evaluate
