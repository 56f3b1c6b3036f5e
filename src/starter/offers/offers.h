#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/starter/variable_drafts.h"
#include "ballast/text/structure/tree.h"
#include "ballast/text/tables/table.h"

namespace ballast::starter {

/// What a study could vary in an input file, before it has a name.
struct Offer {
  VariableDraft draft;
  /// From the shortest to the longest. The first that no other offer has is taken.
  std::vector<std::string> names;
};
using Offers = std::vector<Offer>;

/// An offer of one number. `written` is its text in the file.
Offer offer_of_number(std::vector<std::string> names, std::string label, Attributes selector,
                      double value, std::string_view written, int line);
/// An offer of a factor on several numbers, or nothing if they are all 0.
void offer_factor(std::vector<std::string> names, std::string label, Attributes selector,
                  const std::vector<double>& values, const std::string& group, Offers& into);

/// Each reads one kind of file by its structure.
Offers offers_in_tree(const text::Tree& tree, std::string_view source);
Offers offers_in_xml(std::string_view source);
Offers offers_in_workbook(std::string_view bytes, const std::string& file);
/// Empty unless the text is a table.
Offers offers_in_table(std::string_view source, const text::TableOptions& options = {});
/// The selectors are left empty: see `selector_in_text`.
Offers offers_in_text(std::string_view source);

/// The most telling selector that picks this number of a free text, and nothing else.
Attributes selector_in_text(std::string_view source, const VariableDraft& draft);

}  // namespace ballast::starter
