#pragma once

#include <string>
#include <vector>

#include "ballast/starter/offers/output_drafts.h"
#include "ballast/starter/variable_drafts.h"
#include "ballast/study/study.h"

namespace ballast::starter {

/// The study that `source` holds, with each variable at the value that its file has.
study::Study study_at_file_values(const std::string& source,
                                  const std::vector<VariableDraft>& drafts);

/// Shows that at those values each input is its original, and that a variable which moves changes
/// the numbers that it was drafted for and leaves the file readable. Throws InputError otherwise.
void prove_inputs(const study::Study& study, const std::vector<VariableDraft>& drafts);

/// How the files of two runs differ.
struct RunComparison {
  std::vector<std::string> differences;      ///< the first of each file, with its place
  std::vector<std::string> changed_outputs;  ///< the names of those that differ
};
RunComparison compare_runs(const NewFiles& plain, const NewFiles& drafted,
                           const std::vector<OutputDraft>& outputs);

}  // namespace ballast::starter
