#pragma once

#include <string>
#include <vector>

namespace ballast::text {

using TextRows = std::vector<std::vector<std::string>>;

/// Lays out UTF-8 cells in columns for a terminal, indented by two blanks. Columns from
/// `first_right` on are aligned to the right. Rows may differ in length.
std::string align_columns(const TextRows& rows, std::size_t first_right = std::string::npos);

}  // namespace ballast::text
