#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ballast/adapters/edits/edited_text.h"
#include "ballast/text/workbooks/workbook_form.h"

namespace ballast::adapters {

/// An xlsx workbook with the cells that edits have picked in it.
struct EditedWorkbook {
  /// The picked cells as text, a line each: the cell's name, a tab and its value.
  EditedText listing;
  text::WorkbookForm form;
  std::vector<std::string> warnings;

  std::string render(std::span<const Edit::Operand> operands) const;
};

/// Throws InputError. `edits` must outlive the result.
EditedWorkbook edit_workbook(std::string_view bytes, const std::string& file,
                             std::span<const Edit> edits);

}  // namespace ballast::adapters
