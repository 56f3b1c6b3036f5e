#pragma once

#include <string>
#include <vector>

#include "ballast/study/study.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::adapters {

/// Warns of what a recalculation leaves as it was saved: macros, other workbooks and pivot tables.
void warn_of_frozen_parts(const text::WorkbookCells& cells, const Warn& warn);

/// Warns if TODAY(), RAND() or their like may reach the `outputs`. A run's key cannot hold those.
void warn_of_unsteady_cells(const text::WorkbookCells& cells,
                            const std::vector<text::CellAddress>& outputs, const Warn& warn);

/// Has LibreOffice recalculate the untouched workbook, and compares each formula's value with the
/// one that was saved. Returns a sentence on that, and warns where they differ. `outputs` are named
/// first.
std::string audit_workbook(const study::Study& study, const text::WorkbookCells& cells,
                           const std::vector<text::CellAddress>& outputs, const Warn& warn);

}  // namespace ballast::adapters
