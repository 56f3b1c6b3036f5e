#pragma once

#include <string>
#include <vector>

#include "ballast/starter/variable_drafts.h"

namespace ballast::starter {

/// A commented study around the text of its <model>, with the variables that are not left alone and
/// the methods that suit them. `objective` is the output that an <optimize> minimises.
std::string draft_study(const std::string& name, const std::string& model,
                        const std::vector<VariableDraft>& variables, const std::string& objective);

/// What the user should do with such a draft. `is_search` says that none was written.
std::string next_step_after(const std::vector<VariableDraft>& variables, bool is_search);

/// Whether any is uncertain or a design variable.
bool has_choices(const std::vector<VariableDraft>& variables);

/// An input with no more numbers than this has a <fixed> for each.
constexpr std::size_t kMostOfferedVariables = 50;

}  // namespace ballast::starter
