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

/// Finds the numbers in JSON, XML, a table, or lines with labels. It returns only those that an
/// <output> really reads. For an SQLite file it returns one example query, which counts the tables.
std::vector<OutputNumber> find_output_numbers(std::string_view bytes);

}  // namespace ballast::starter
