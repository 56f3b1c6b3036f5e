#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <vector>

#include "ballast/evaluate/job.h"
#include "ballast/study/study.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::adapters {

/// The cells that a run sets.
constexpr const char* kCellsFile = "ballast.cells.json";

/// The command that recalculates the model's workbook. Throws InputError without LibreOffice.
evaluate::Command office_command(const study::Study& study);
/// What that command needs. `wanted` has, for each file that it is to write, lists of cells.
std::vector<evaluate::JobFile> office_files(const nlohmann::json& wanted);

/// An error in a cell, as the command gives it. LibreOffice's own codes get their meaning.
std::string office_error_text(const nlohmann::json& error);

/// A cell as the command knows it.
nlohmann::json office_address(const text::Book& book, const text::CellAddress& address);

}  // namespace ballast::adapters
