#pragma once

#include <span>
#include <string>
#include <vector>

#include "ballast/text/tables/archive.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::text {

/// A workbook in which some cells are left open, to be filled many times.
///
/// Formulas that depend on those cells lose their saved values, so that no program can read one
/// that is out of date. A spreadsheet calculates them when it opens the file.
class WorkbookForm {
 public:
  /// `open` is in ascending order.
  WorkbookForm(const WorkbookCells& cells, const std::vector<CellAddress>& open);

  /// The formulas that lose their values, in ascending order.
  const std::vector<CellAddress>& dependents() const { return dependents_; }

  /// An xlsx file with a value in each open cell. One that is not a number, TRUE or FALSE is text,
  /// and never a formula.
  std::string filled(std::span<const std::string_view> values) const;

 private:
  /// A sheet's XML, cut where the content of each open cell goes.
  struct CutSheet {
    std::string part;
    std::string prefix;  ///< of its elements' names
    std::vector<std::string> pieces;
  };

  void cut_sheet(const Book& book, std::size_t sheet, const std::vector<CellAddress>& open);

  std::vector<CellAddress> dependents_;
  std::vector<CutSheet> sheets_;
  Archive archive_;
};

}  // namespace ballast::text
