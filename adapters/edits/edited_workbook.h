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
  std::vector<text::CellAddress> cells;  ///< of the listing's lines

  /// The value of each of those cells.
  std::vector<std::string> values(std::span<const Edit::Operand> operands) const;
  std::string render(std::span<const Edit::Operand> operands) const;
};

/// Throws InputError. `edits` must outlive the result. With `is_recalculated`, Ballast itself has
/// the formulas calculated, so there is no warning that they lose their values.
EditedWorkbook edit_workbook(std::string_view bytes, const std::string& file,
                             std::span<const Edit> edits, bool is_recalculated = false);

}  // namespace ballast::adapters
