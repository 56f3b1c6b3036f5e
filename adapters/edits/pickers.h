#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/adapters/edits/slot.h"
#include "ballast/study/element.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/structure/line_index.h"
#include "ballast/text/structure/tree.h"
#include "ballast/text/tables/table.h"

namespace ballast::adapters {

/// A user's text file, as the selectors of its edits see it.
struct EditSource {
  std::string_view text;  ///< UTF-8
  std::string file;
  text::NumberStyle style;
  std::optional<text::Syntax> syntax;

  text::LineIndex lines{text};
  std::optional<text::Tree> tree;  ///< once a path has needed it
  std::vector<std::string> warnings;

  Place place(std::size_t offset) const { return {file, lines.line_of(offset)}; }
};

/// Each gives the values that one kind of selector picks, of which there is at least one. They
/// throw InputError, at a place in the user's file and with the nearest names.
std::vector<Slot> pick_by_column(const study::Element& edit, EditSource& source);
std::vector<Slot> pick_by_path(const study::Element& edit, EditSource& source);
std::vector<Slot> pick_by_xpath(const study::Element& edit, EditSource& source);
std::vector<Slot> pick_by_regex(const study::Element& edit, EditSource& source);
/// By label, by line, or all between `after` and `until`.
std::vector<Slot> pick_in_text(const study::Element& edit, EditSource& source);

/// The headings that an edit by column names.
std::vector<std::string> headings_of(const study::Element& edit);

/// A cell of a table.
struct PickedCell {
  int line = 0;
  std::size_t column = 0;
  Slot slot;
};
/// As `pick_by_column`. A cell beyond the end of its row has a slot that begins at npos.
std::vector<PickedCell> pick_cells(const study::Element& edit, EditSource& source,
                                   char separator = 0);

}  // namespace ballast::adapters
