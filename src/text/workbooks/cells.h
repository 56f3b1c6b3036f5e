#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ballast/text/workbooks/references.h"

namespace ballast::text {

struct SheetCell {
  CellAddress address;
  std::string text;  ///< as `sheet_as_csv` describes it; empty for an empty cell
  bool has_formula = false;
  std::string formula;  ///< empty if it was copied from another cell
  Precedents precedents;
};

/// The cells of an xlsx workbook, by address. Its functions throw InputError, naming the file.
class WorkbookCells {
 public:
  /// `bytes` must outlive it.
  WorkbookCells(std::string_view bytes, std::string file);

  const Book& book() const { return *book_; }
  std::size_t sheet_count() const;
  /// The cells that are not empty.
  const std::map<CellAddress, SheetCell>& sheet(std::size_t sheet) const;
  SheetCell at(const CellAddress& address) const;

  /// The cells of Sheet!C10, of a range or of a defined name, row by row. The sheet may be left out
  /// if there is only one. Of whole rows and columns, only cells that are not empty count.
  std::vector<SheetCell> pick(std::string_view reference) const;
  /// The sheet that `sheet_as_csv` takes; its CSV is left in `table`.
  std::size_t find_table(const std::string& sheet, const std::vector<std::string>& headings,
                         std::string& table) const;

  /// "Inputs!C10"
  std::string name(const CellAddress& address) const;
  /// The defined name of this cell alone, or nothing.
  std::string defined_name(const CellAddress& address) const;
  /// The nearest text to its left, or else the text above it.
  std::string label(const CellAddress& address) const;
  /// The cells that are not empty and that some formula reads, in ascending order. A formula that
  /// finds its cells as it runs counts for none.
  std::vector<CellAddress> read_by_formulas() const;
  /// The formulas whose values may follow those cells, in ascending order. One that finds its cells
  /// as it runs is always among them.
  std::vector<CellAddress> dependents_of(const std::vector<CellAddress>& sources) const;
  /// The end of a message: the numbers that its formula reads, or else those nearest to it.
  std::string suggest_inputs(const SheetCell& cell) const;

 private:
  std::vector<CellRange> ranges_of(std::string_view reference) const;

  std::shared_ptr<const Book> book_;
  mutable std::map<std::size_t, std::map<CellAddress, SheetCell>> sheets_;
};

}  // namespace ballast::text
