#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/starter/xml_text.h"

namespace ballast::starter {

/// Something that a table of results offers, and the attributes that read it.
struct TableOutput {
  std::string label;  ///< empty, or starting with a blank, where the file's name says what it is
  Attributes reading;
  bool is_series = false;
};

/// Of a table over time, each column's last value and its series. Of a table of named rows, each
/// column's sum, and its sums by category or its single rows. Columns of keys are left out.
std::vector<TableOutput> outputs_in_table(std::string_view source);

}  // namespace ballast::starter
