#include "ballast/text/columns.h"

#include <algorithm>

#include "ballast/text/strings.h"

namespace ballast::text {

std::string align_columns(const TextRows& rows, std::size_t first_right) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c)
      widths[c] = std::max(widths[c], count_characters(row[c]));
  }
  std::string table;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t c = 0; c < row.size(); ++c) {
      const std::string padding(widths[c] - count_characters(row[c]), ' ');
      if (widths[c] > 0)
        line += c < first_right ? "  " + row[c] + padding : "   " + padding + row[c];
    }
    table += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return table;
}

}  // namespace ballast::text
