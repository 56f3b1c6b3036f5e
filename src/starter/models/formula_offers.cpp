#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ballast/starter/models/model_file.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::starter {
namespace {

/// A row with more numbers than this is a row of a table, such as a year-by-year cash flow.
constexpr std::size_t kMostInPlainRow = 3;

struct CellTitle {
  std::string label;
  std::string unit;
};

/// The unit may be in the label, or in a cell of its own on either side of the number.
CellTitle title_of(const text::WorkbookCells& book, const text::CellAddress& address) {
  const auto is_unit = [](const std::string& written) {
    return text::parse_unit(written).has_value() ||
           (written.size() < 16 && written.find('/') != std::string::npos &&
            written.find(' ') == std::string::npos);
  };
  CellTitle title{book.label(address)};
  const text::CellAddress left{address.sheet, address.row, address.column - 1};
  if (address.column > 1 && is_unit(book.at(left).text) && !book.label(left).empty())
    title = {book.label(left), book.at(left).text};
  const std::string right = book.at({address.sheet, address.row, address.column + 1}).text;
  if (title.unit.empty() && is_unit(right)) title.unit = right;
  if (const text::Heading heading = text::split_heading(title.label);
      title.unit.empty() && is_unit(std::string(heading.unit)))
    title = {std::string(heading.name), std::string(heading.unit)};
  return title;
}

class FormulaOffers {
 public:
  FormulaOffers(std::string_view bytes, const std::string& file)
      : book_(bytes, file), read_(book_.read_by_formulas()) {}

  void add_to(ModelOffers& offers, const std::string& file) {
    std::vector<Cell> cells = labelled_numbers();
    // Single values come before the rows of tables, and final results before steps towards them.
    std::ranges::stable_sort(cells, {}, [](const Cell& cell) {
      return std::pair(cell.is_in_table, cell.content->has_formula && cell.is_read);
    });
    for (const Cell& cell : cells) {
      const text::CellAddress& address = cell.content->address;
      const std::string place = book_.name(address);
      const std::string base = cell.defined.empty() ? cell.title.label : cell.defined;
      const std::string name = namer_(namer_.has(plain_name(base)) || cell.is_in_table
                                          ? base + ' ' + text::short_name(address)
                                          : base);
      const Attributes selector{{"cell", cell.defined.empty() ? place : cell.defined}};
      const std::string label = fmt::format("{} {}", place, cell.title.label);
      const std::optional<double> value = text::parse_number(cell.content->text);
      if (cell.content->has_formula) {
        offers.results.push_back({name, selector, cell.title.unit, label,
                                  value ? text::format_rounded(*value, 6) : "",
                                  !cell.is_in_table && (!cell.is_read || !cell.defined.empty())});
        continue;
      }
      offers.variables.push_back(
          {.name = name,
           .file = file,
           .number = {.label = label, .unit = cell.title.unit, .value = *value},
           .selector = selector,
           .group = cell.is_in_table ? fmt::format("{} {}", address.sheet, address.row) : place,
           .is_whole = *value == std::floor(*value)});
    }
  }

 private:
  struct Cell {
    const text::SheetCell* content = nullptr;
    CellTitle title;
    std::string defined;
    bool is_read = false;
    bool is_in_table = false;
  };

  static bool holds_number(const text::SheetCell& cell) {
    return text::parse_number(cell.text) || (cell.has_formula && cell.text == text::kNotCalculated);
  }

  std::vector<Cell> labelled_numbers() const {
    std::vector<Cell> cells;
    for (std::size_t sheet = 0; sheet < book_.sheet_count(); ++sheet) {
      std::map<std::size_t, std::size_t> numbers_by_row;
      for (const auto& [address, cell] : book_.sheet(sheet))
        numbers_by_row[address.row] += holds_number(cell) ? 1 : 0;
      for (const auto& [address, cell] : book_.sheet(sheet)) {
        const bool is_read = std::ranges::binary_search(read_, address);
        if (!holds_number(cell) || (!cell.has_formula && !is_read)) continue;
        Cell found{&cell, title_of(book_, address), book_.defined_name(address), is_read};
        found.is_in_table = numbers_by_row[address.row] > kMostInPlainRow && found.defined.empty();
        // Of a table's row of formulas, the last stands for the rest.
        if (found.is_in_table && cell.has_formula && !cells.empty() && cells.back().is_in_table &&
            cells.back().content->has_formula && cells.back().content->address.row == address.row)
          cells.pop_back();
        if (!found.title.label.empty() || !found.defined.empty()) cells.push_back(std::move(found));
      }
    }
    return cells;
  }

  text::WorkbookCells book_;
  std::vector<text::CellAddress> read_;
  Namer namer_;
};

}  // namespace

ModelOffers offers_of_workbook(const std::string& file) {
  const std::string bytes = text::read_bytes(file);
  if (!text::is_workbook(bytes)) {
    throw InputError({file},
                     "this is not an xlsx workbook, or has a password; open it in a spreadsheet, "
                     "and save it as .xlsx without one");
  }
  ModelOffers offers{.type = "workbook",
                     .settings = {{"timeout", "10min"}},
                     .comment = "LibreOffice recalculates a copy. The file itself is not changed.",
                     .variables_title = "Labelled constants that formulas use",
                     .results_title = "Labelled formulas, with their saved values"};
  FormulaOffers(bytes, file).add_to(offers, file);
  return offers;
}

}  // namespace ballast::starter
