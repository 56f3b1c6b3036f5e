#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/starter/variable_drafts.h"

namespace ballast::starter {

/// The bytes of a text file with a placeholder for each number that its drafts set. Nothing if they
/// also scale some, which a template cannot show.
///
/// A draft does not use it. `init` has been released as writing FILE.template, and scripts take
/// that file for studies of their own.
std::optional<std::string> template_of(const std::string& file,
                                       const std::vector<VariableDraft>& drafts);

}  // namespace ballast::starter
