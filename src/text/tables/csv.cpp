#include "ballast/text/tables/csv.h"

#include <cmath>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::text {

bool looks_like_formula(std::string_view text) {
  text = trim(text);
  return text.find_first_of("=+-@") == 0 && !parse_number(text);
}

void CsvWriter::separate() {
  if (std::exchange(row_started_, true)) text_ += ',';
}

CsvWriter& CsvWriter::cell(std::string_view text) {
  separate();
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (quoted) text_ += '"';
  if (looks_like_formula(text)) text_ += '\'';
  text_ += replace_all(text, "\"", "\"\"");
  if (quoted) text_ += '"';
  return *this;
}

CsvWriter& CsvWriter::cell(double value) {
  separate();
  if (!std::isnan(value)) text_ += format_number(value);
  return *this;
}

CsvWriter& CsvWriter::end_row() {
  text_ += '\n';
  row_started_ = false;
  return *this;
}

}  // namespace ballast::text
