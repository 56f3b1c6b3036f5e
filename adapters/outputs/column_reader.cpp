#include <fmt/core.h>

#include <algorithm>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/table.h"

namespace ballast::adapters {
namespace {

bool is_prose(const text::Table& table, const text::Record& row) {
  const bool aligned = table.separator == text::kAnyBlanks || table.separator == text::kWideBlanks;
  if (aligned && (row.cells.size() != table.header.cells.size() || row.cells.back().empty())) {
    return !text::whole_number(row.cells[0]);
  }
  return table.header.cells.size() > 1 &&
         std::all_of(row.cells.begin() + 1, row.cells.end(),
                     [](const std::string& cell) { return cell.empty(); }) &&
         !text::whole_number(row.cells[0]) && row.cells[0].find(' ') != std::string::npos &&
         !text::is_digit(row.cells[0][0]);
}

/// The table, without whatever the program printed after it.
text::Table table_in(evaluate::Document& document, const std::string& heading,
                     const std::optional<std::string>& marker, text::NumberStyle style) {
  const std::size_t skipped = first_line_after(document, marker);
  std::string_view rest = document.text();
  for (std::size_t i = 0; i < skipped; ++i) text::take_line(rest);
  text::Table table = text::parse_table(std::string(skipped, '\n').append(rest), document.name(),
                                        {.headings = {heading}, .style = style});
  if (marker) {  // One table of several ends where other text begins.
    const auto end = std::find_if(table.rows.begin(), table.rows.end(),
                                  [&](const text::Record& row) { return is_prose(table, row); });
    table.rows.erase(end, table.rows.end());
  }
  while (!table.rows.empty() && is_prose(table, table.rows.back())) table.rows.pop_back();
  return table;
}

evaluate::Reading cell_reading(const text::Table& table, const text::Record& row,
                               std::size_t column) try {
  const bool aligned = table.separator == text::kAnyBlanks || table.separator == text::kWideBlanks;
  if (aligned && (row.cells.size() != table.header.cells.size() || row.cells.back().empty())) {
    throw InputError(
        table.place(row),
        "this row's cells do not line up with the headings; read it with label and chars");
  }
  const double value = table.number(row, column);
  const auto printed = text::whole_number(row.cells[column], table.styles[column]);
  return {.value = value,
          .resolution = printed ? printed->resolution : 0,
          .line = row.line,
          .source = text::excerpt(text::join(row.cells, " | "))};
} catch (const InputError& error) {
  return {.line = row.line, .error = error.what()};
}

bool has_label(const text::Record& row, const std::string& label) {
  const auto words = std::find_if(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
    return !cell.empty() && !text::whole_number(cell);
  });
  const std::string& first = row.cells[0];
  if (words != row.cells.end() && (*words == label || *words == label + ":")) return true;
  const auto number = text::parse_number(label);
  return number && text::parse_number(first) == number;
}

}  // namespace

ReadFunction column_reader(const study::Element& output) {
  allow_reader(output, {"column", "row", "after"});
  return [heading = output.text("column"), label = output.find("row"),
          marker = output.find("after"), style = number_style(output),
          selection = Selection(output)](evaluate::Document& document) {
    const text::Table table = table_in(document, heading, marker, style);
    const std::size_t column = table.column(heading);
    std::vector<evaluate::Reading> matches;
    for (const text::Record& row : table.rows) {
      if (label && !has_label(row, *label)) continue;
      const std::string first = text::lower(row.cells[0]);
      if (!label && selection.reduces() &&
          (first == "total" || first == "total:" || first == "sum")) {
        throw InputError(
            table.place(row),
            fmt::format(
                "this row of totals would be counted with the rest; read it with row=\"{}\"",
                row.cells[0]));
      }
      matches.push_back(cell_reading(table, row, column));
    }
    if (!matches.empty())
      return selection.choose(matches, document.name(), fmt::format("the column \"{}\"", heading));
    if (table.rows.empty()) throw InputError(table.place(table.header), "the table has no rows");
    std::vector<std::string> labels;
    for (const text::Record& row : table.rows) labels.push_back(row.cells[0]);
    throw InputError({document.name()}, fmt::format("no row starts with \"{}\"{}", *label,
                                                    text::did_you_mean(*label, labels)));
  };
}

}  // namespace ballast::adapters
