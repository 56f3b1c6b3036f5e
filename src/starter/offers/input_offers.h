#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/starter/variable_drafts.h"
#include "ballast/text/error.h"
#include "ballast/text/structure/tree.h"

namespace ballast::starter {

/// All that a study could vary in these files, and in the data files of these folders, each with a
/// name of its own. Binary files offer nothing.
std::vector<VariableDraft> offer_variables(const std::vector<std::string>& inputs, Namer& namer,
                                           const Warn& warn);

/// Gives a draft of a free text its selector, which takes too long to find for every number.
void complete_selector(VariableDraft& draft);

/// Whether the bytes are neither text nor an xlsx workbook.
bool is_binary(std::string_view bytes);

/// The syntax of a file that is best read by its keys. A plain list of `name = value` is not.
std::optional<text::Syntax> syntax_of_keys(std::string_view source, const std::string& file);

}  // namespace ballast::starter
