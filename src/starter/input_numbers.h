#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ballast::starter {

/// A number in a simulator's input file that a study could vary.
struct InputNumber {
  std::string label;  ///< its name in the file
  std::string unit;
  int line = 0;
  std::size_t begin = 0;  ///< the text that an edit replaces
  std::size_t end = 0;
  double value = 0;
  std::string format;  ///< keeps its decimal point or its column width; may be empty
};

struct InputNumbers {
  std::vector<InputNumber> numbers;
  char decimal = '.';
};

/// Finds numbers and their names in UTF-8 text: EnergyPlus's `!-` comments, `name = value` in its
/// many forms (INI, JSON, YAML, XML, SPICE, namelists), and words before or after a number.
/// Comments, dates, times, versions and long series are ignored.
InputNumbers find_input_numbers(std::string_view text);

}  // namespace ballast::starter
