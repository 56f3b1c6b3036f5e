#include "ballast/text/workbooks/cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/workbooks/book.h"

namespace ballast::text {
namespace {

using CellMap = std::map<CellAddress, SheetCell>;

/// A larger range is taken to mean its cells that are not empty.
constexpr std::size_t kLargestFullRange = kMostSheetColumns - 1;

CellOffset offset_between(const CellAddress& from, const CellAddress& to) {
  return {static_cast<long>(to.row) - static_cast<long>(from.row),
          static_cast<long>(to.column) - static_cast<long>(from.column)};
}

/// A formula that was filled down is written once. One that fills a range is written in its first
/// cell.
CellMap read_sheet_cells(const Book& book, std::size_t sheet) {
  pugi::xml_document content;
  CellMap cells;
  std::map<std::string, std::pair<CellAddress, std::string>> shared;
  std::vector<CellRange> arrays;
  for (const Book::Cell& each : book.load_cells(sheet, content)) {
    SheetCell cell{{sheet, each.row, each.column}, book.cell_text(each.node)};
    const pugi::xml_node formula = child_named(each.node, "f");
    const std::string_view kind = formula.attribute("t").value();
    cell.has_formula = !formula.empty();
    cell.formula = formula.child_value();
    if (kind == "shared") {
      const auto& [origin, text] =
          shared.try_emplace(formula.attribute("si").value(), cell.address, cell.formula)
              .first->second;
      cell.precedents = precedents_of(text, book, sheet, offset_between(origin, cell.address));
    } else if (cell.has_formula) {
      cell.precedents = precedents_of(cell.formula, book, sheet);
      cell.precedents.is_open = cell.precedents.is_open || kind == "dataTable";
      if (const auto range = parse_range(formula.attribute("ref").value(), sheet);
          range && range->first != range->last)
        arrays.push_back(*range);
    } else {
      std::erase_if(arrays, [&](const CellRange& array) { return array.last.row < each.row; });
      for (const CellRange& array : arrays) {
        if (!array.holds(cell.address)) continue;
        cell.has_formula = true;
        cell.precedents.ranges = {{array.first, array.first}};
      }
    }
    if (cell.has_formula || !cell.text.empty()) cells.emplace_hint(cells.end(), cell.address, cell);
  }
  return cells;
}

bool touches(const CellRange& range, const std::set<CellAddress>& cells) {
  for (auto cell = cells.lower_bound(range.first); cell != cells.end() && *cell <= range.last;
       ++cell) {
    if (range.holds(*cell)) return true;
  }
  return false;
}

bool is_input_cell(const SheetCell& cell) { return !cell.has_formula && parse_number(cell.text); }

}  // namespace

WorkbookCells::WorkbookCells(std::string_view bytes, std::string file)
    : book_(std::make_shared<const Book>(bytes, std::move(file))) {}

std::size_t WorkbookCells::sheet_count() const { return book_->sheets().size(); }

const CellMap& WorkbookCells::sheet(std::size_t sheet) const {
  if (!sheets_.contains(sheet)) sheets_.emplace(sheet, read_sheet_cells(*book_, sheet));
  return sheets_.at(sheet);
}

SheetCell WorkbookCells::at(const CellAddress& address) const {
  const CellMap& cells = sheet(address.sheet);
  const auto found = cells.find(address);
  return found != cells.end() ? found->second : SheetCell{address};
}

std::size_t WorkbookCells::find_table(const std::string& sheet,
                                      const std::vector<std::string>& headings,
                                      std::string& table) const {
  return book_->find_table(sheet, headings, table);
}

std::vector<CellRange> WorkbookCells::ranges_of(std::string_view reference) const {
  const auto fail = [&](const std::string& message) { throw InputError({book_->file()}, message); };
  const std::size_t mark = reference.rfind('!');
  const std::string_view local = reference.substr(mark + 1);
  std::optional<std::size_t> home;
  if (sheet_count() == 1) home = 0;
  if (mark != std::string_view::npos) {
    std::string name(reference.substr(0, mark));
    if (name.size() > 1 && name[0] == '\'' && name.back() == '\'')
      name = replace_all(name.substr(1, name.size() - 2), "''", "'");
    home = book_->sheet_named(name);
  }
  if (const auto range = parse_range(local, home.value_or(0))) {
    if (home) return {*range};
    fail(fmt::format("say which sheet {0} is on, as in Sheet!{0}{1}", local,
                     choose_from(names_of(book_->sheets()))));
  }
  std::vector<std::vector<CellRange>> meanings;
  std::vector<std::string> known;
  for (const Book::DefinedName& name : book_->names()) {
    if (!name.name.starts_with("_xl")) known.push_back(name.name);
    if (!equal_ignoring_case(name.name, local)) continue;
    const Precedents cells = precedents_of(name.formula, *book_, 0);
    if (cells.is_open || cells.ranges.empty() || name.formula.find('!') == std::string::npos ||
        name.formula.substr(name.formula.rfind('\'') + 1).find_first_of("(+-*/") !=
            std::string::npos)
      fail(fmt::format("the name {} stands for ={}, not for cells", name.name, name.formula));
    if (!home || cells.ranges[0].first.sheet == *home) meanings.push_back(cells.ranges);
  }
  if (meanings.size() > 1)
    fail(fmt::format("several sheets define {0}; say which, as in Sheet!{0}", local));
  if (meanings.empty()) {
    fail(fmt::format("\"{}\" is neither a cell such as Sheet!C10 nor a defined name{}", reference,
                     did_you_mean(local, known)));
  }
  return meanings[0];
}

std::vector<SheetCell> WorkbookCells::pick(std::string_view reference) const {
  std::vector<SheetCell> picked;
  for (const CellRange& range : ranges_of(trim(reference))) {
    const std::size_t width = range.last.column - range.first.column + 1;
    const std::size_t size = (range.last.row - range.first.row + 1) * width;
    for (std::size_t i = 0; i < size && size <= kLargestFullRange; ++i) {
      picked.push_back(
          at({range.first.sheet, range.first.row + i / width, range.first.column + i % width}));
    }
    if (size <= kLargestFullRange) continue;
    for (const auto& [address, cell] : sheet(range.first.sheet)) {
      if (range.holds(address)) picked.push_back(cell);
    }
  }
  return picked;
}

std::string WorkbookCells::name(const CellAddress& address) const {
  return book_->sheets()[address.sheet].name + '!' + short_name(address);
}

std::string WorkbookCells::defined_name(const CellAddress& address) const {
  const std::string own = short_name(address);
  for (const Book::DefinedName& name : book_->names()) {
    if (!replace_all(name.formula, "$", "").ends_with('!' + own)) continue;
    const std::vector<CellRange> ranges = precedents_of(name.formula, *book_, 0).ranges;
    if (ranges.size() == 1 && ranges[0].first == address) return name.name;
  }
  return "";
}

std::string WorkbookCells::label(const CellAddress& address) const {
  const auto is_label = [](const SheetCell& cell) {
    return std::ranges::any_of(cell.text, [](char c) { return is_letter(c) || (c & 0x80) != 0; });
  };
  const CellMap& cells = sheet(address.sheet);
  for (auto left = std::reverse_iterator(cells.lower_bound(address));
       left != cells.rend() && left->first.row == address.row; ++left) {
    if (is_label(left->second)) return left->second.text;
  }
  const SheetCell above = at({address.sheet, address.row - 1, address.column});
  return is_label(above) ? above.text : "";
}

std::vector<CellAddress> WorkbookCells::read_by_formulas() const {
  std::set<std::pair<CellAddress, CellAddress>> ranges;
  for (std::size_t i = 0; i < sheet_count(); ++i) {
    for (const auto& [address, cell] : sheet(i)) {
      for (const CellRange& range : cell.precedents.ranges) ranges.emplace(range.first, range.last);
    }
  }
  std::set<CellAddress> read;
  for (const auto& [first, last] : ranges) {
    const CellMap& cells = sheet(first.sheet);
    for (auto cell = cells.lower_bound(first); cell != cells.end() && cell->first <= last; ++cell) {
      if (CellRange{first, last}.holds(cell->first)) read.insert(cell->first);
    }
  }
  return {read.begin(), read.end()};
}

std::vector<CellAddress> WorkbookCells::dependents_of(
    const std::vector<CellAddress>& sources) const {
  std::vector<const SheetCell*> formulas;
  for (std::size_t i = 0; i < sheet_count(); ++i) {
    for (const auto& [address, cell] : sheet(i)) {
      if (cell.has_formula) formulas.push_back(&cell);
    }
  }
  std::set<CellAddress> changed(sources.begin(), sources.end());
  std::vector<CellAddress> dependents;
  const auto joins = [&](const SheetCell* cell) {
    if (!cell->precedents.is_open &&
        std::ranges::none_of(cell->precedents.ranges,
                             [&](const CellRange& range) { return touches(range, changed); }))
      return false;
    changed.insert(dependents.emplace_back(cell->address));
    return true;
  };
  // Chains of formulas run down a sheet or up it, so the passes take turns in direction.
  while (std::erase_if(formulas, joins) > 0) std::ranges::reverse(formulas);
  std::ranges::sort(dependents);
  return dependents;
}

std::string WorkbookCells::suggest_inputs(const SheetCell& cell) const {
  constexpr std::size_t kMostSuggested = 5;
  std::vector<CellAddress> inputs;
  for (const CellRange& range : cell.precedents.ranges) {
    for (const auto& [address, other] : sheet(range.first.sheet)) {
      if (range.holds(address) && is_input_cell(other) && inputs.size() < kMostSuggested &&
          std::ranges::count(inputs, address) == 0)
        inputs.push_back(address);
    }
  }
  const bool are_read = !inputs.empty();
  for (const auto& [address, other] : sheet(cell.address.sheet)) {
    if (!are_read && is_input_cell(other)) inputs.push_back(address);
  }
  std::ranges::stable_sort(inputs, {}, [&](const CellAddress& address) {
    const CellOffset apart = offset_between(cell.address, address);
    return are_read ? 0 : std::labs(apart.rows) + std::labs(apart.columns);
  });
  inputs.resize(std::min(inputs.size(), kMostSuggested));
  std::vector<std::string> names;
  for (const CellAddress& address : inputs) {
    std::string title = defined_name(address);
    if (title.empty()) title = excerpt(label(address), 40);
    names.push_back(name(address) + (title.empty() ? "" : " (" + title + ")"));
  }
  if (names.empty()) return "";
  return (are_read ? "; it reads " : "; the nearest numbers are in ") + join(names);
}

}  // namespace ballast::text
