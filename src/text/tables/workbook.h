#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

/// Whether the bytes are a zip archive, as an xlsx workbook is.
inline bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// The text given for a formula that was saved without its value, as some libraries save them.
inline constexpr const char* kNotCalculated = "#NOT-CALCULATED!";

/// One sheet of an xlsx workbook as CSV, with row N on line N. Numbers have a decimal point and all
/// their digits, dates are in ISO 8601, and a formula gives the value that was saved with it.
///
/// The sheet is the one that `sheet` names, else the only one with cells, else the one that has the
/// most of `headings`. Throws InputError, naming `file`.
std::string sheet_as_csv(std::string_view bytes, const std::string& file, const std::string& sheet,
                         const std::vector<std::string>& headings);

}  // namespace ballast::text
