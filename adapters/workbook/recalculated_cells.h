#pragma once

#include <nlohmann/json.hpp>
#include <vector>

#include "ballast/evaluate/simulator/reader.h"
#include "ballast/study/element.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::adapters {

/// The cells that a workbook's outputs and series read after each recalculation.
class RecalculatedCells {
 public:
  /// `cells` must outlive it.
  explicit RecalculatedCells(const text::WorkbookCells& cells) : cells_(cells) {}

  /// These throw InputError if the element names no cell that could hold a number.
  evaluate::Reader output_reader(const study::Element& output);
  evaluate::Reader series_reader(const study::Element& series);

  /// For `office_files`.
  const nlohmann::json& wanted() const { return wanted_; }
  const std::vector<text::CellAddress>& addresses() const { return addresses_; }

 private:
  std::vector<text::SheetCell> pick(const study::Element& element, const char* attribute) const;
  /// Returns the file that will hold their values.
  std::string want(const std::vector<std::vector<text::SheetCell>>& groups);
  std::vector<std::string> names_of(const std::vector<text::SheetCell>& cells) const;

  const text::WorkbookCells& cells_;
  nlohmann::json wanted_ = nlohmann::json::object();
  std::vector<text::CellAddress> addresses_;
};

}  // namespace ballast::adapters
