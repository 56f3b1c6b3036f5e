#pragma once

#include <optional>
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
  bool is_series = false;  ///< the attributes are those of a <series>, and the value is its mean
};

/// Finds the numbers in JSON, XML, a table, or lines with labels. It returns only those that an
/// <output> really reads. For an SQLite file it returns one example query, which counts the tables.
/// Other binary files have none.
std::vector<OutputNumber> find_output_numbers(std::string_view bytes);
/// The same where the file's name may show that it is YAML, TOML and so on. A label that is empty,
/// or starts with a blank, needs the file's name before it.
std::vector<OutputNumber> find_output_numbers(std::string_view bytes, const std::string& file);

/// What the same attributes read from other bytes; nothing if they fail there.
std::optional<double> read_number(const OutputNumber& number, std::string_view bytes,
                                  const std::string& file);

}  // namespace ballast::starter
