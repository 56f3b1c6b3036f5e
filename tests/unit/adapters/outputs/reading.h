#pragma once

#include <string>

#include "ballast/adapters/external/external.h"
#include "ballast/text/numbers/number.h"

namespace ballast::test {

/// What an <output> with these attributes reads from a file.
inline evaluate::Reading reading_of(std::string_view bytes, const std::string& attributes) try {
  evaluate::Document document("out", bytes);
  return adapters::reader_of(study::parse_xml("<output " + attributes + "/>", "study.xml"))(
      document);
} catch (const InputError& error) {
  return {.error = error.what()};
}

/// The value, or else the error.
inline std::string read(std::string_view bytes, const std::string& attributes) {
  const evaluate::Reading reading = reading_of(bytes, attributes);
  return reading.error.empty() ? text::format_number(reading.value) : reading.error;
}

}  // namespace ballast::test
