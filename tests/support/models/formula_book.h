#pragma once

#include <map>
#include <string>
#include <vector>

namespace ballast::test {

/// The files of an xlsx workbook that a spreadsheet can open, to pass to `zipped`. It has the one
/// sheet "Model", with a label in column A and a cell in column B of each row. A cell is a number,
/// or
/// "=FORMULA", or "=FORMULA;SAVED VALUE". `settings` goes at the end of its <workbook>.
std::map<std::string, std::string> formula_book(
    const std::vector<std::pair<std::string, std::string>>& rows, const std::string& settings = "");

}  // namespace ballast::test
