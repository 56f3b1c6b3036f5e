#pragma once

#include <string>
#include <vector>

#include "ballast/starter/output_numbers.h"
#include "ballast/starter/starters.h"

namespace ballast::starter {

/// A number or a series that a run wrote, with its name in the study.
struct OutputDraft {
  std::string name;
  std::string file;
  OutputNumber number;
  bool is_active = false;  ///< otherwise it is in a comment

  std::string element() const;
};

/// What the files offer. The first few numbers are active, and those of the standard output come
/// last.
std::vector<OutputDraft> draft_outputs(const NewFiles& files, Namer& namer);

/// Keeps those that `wanted` names, by their own names or their files'. Throws InputError for a
/// name that is neither.
void keep_outputs(std::vector<OutputDraft>& drafts, const std::vector<std::string>& wanted,
                  const NewFiles& files);

/// A table of those that hold every one of `words`.
std::string list_outputs(const std::vector<OutputDraft>& drafts,
                         const std::vector<std::string>& words);

/// The lines of <model> for them.
std::string output_elements(const std::vector<OutputDraft>& drafts);

}  // namespace ballast::starter
