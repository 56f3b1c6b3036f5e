#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/starter/xml_text.h"

namespace ballast::starter {

/// A number in a simulator's output, and the attributes of an <output> that reads it.
struct OutputNumber {
  std::string label;
  Attributes reading;
  double value = 0;
};

/// Finds what can be read from JSON, XML, a table, or lines with labels. Each way of reading is
/// tried out before it is offered. Of an SQLite file it offers a count of its tables, as a model.
std::vector<OutputNumber> find_output_numbers(std::string_view bytes);

}  // namespace ballast::starter
