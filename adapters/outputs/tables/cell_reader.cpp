#include <fmt/format.h>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::adapters {

ReadFunction cell_reader(const study::Element& output) {
  allow_reader(output, {"cell", "default"});
  return [reference = output.text("cell"), style = number_style(output),
          otherwise = output.find_number("default"),
          selection = Selection(output)](evaluate::Document& document) {
    const Place place{document.name()};
    if (!text::is_workbook(document.bytes()))
      throw InputError(place, "it is not an xlsx workbook; read it by column or label");
    const auto& book = document.once<text::WorkbookCells>(
        "cells", [&] { return text::WorkbookCells(document.bytes(), document.name()); });
    const std::vector<text::SheetCell> cells = book.pick(reference);
    Selection::Chooser matches(selection);
    for (const text::SheetCell& cell : cells) {
      if (cell.text.empty()) continue;
      const std::string name = book.name(cell.address);
      evaluate::Reading reading =
          reading_of_cell(cell.text, text::parse_number(cell.text) ? text::NumberStyle() : style,
                          fmt::format("{} {}", name, book.label(cell.address)), place);
      reading.resolution = 0;  // A workbook holds every digit, whatever it shows.
      if (cell.text == text::kNotCalculated) {
        reading.error = located(place, fmt::format("{} is a formula that was saved without its "
                                                   "value; have a spreadsheet recalculate the file",
                                                   name));
      } else if (!reading.error.empty()) {
        reading.error =
            located(place, fmt::format("{} holds \"{}\", not a number{}", name,
                                       text::excerpt(cell.text, 40), book.suggest_inputs(cell)));
      }
      matches.add(std::move(reading));
    }
    if (!matches.empty()) return matches.choice(document.name(), reference);
    return default_reading(
        otherwise, place,
        reference + " is empty" + (cells.empty() ? "" : book.suggest_inputs(cells[0])));
  };
}

}  // namespace ballast::adapters
