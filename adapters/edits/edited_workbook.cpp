#include "ballast/adapters/edits/edited_workbook.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

std::vector<text::SheetCell> cells_by_column(const Edit& edit, const text::WorkbookCells& book,
                                             const std::string& file,
                                             std::vector<std::string>& warnings) {
  const study::Element& element = edit.element();
  std::string table;
  const std::size_t sheet =
      book.find_table(element.find("sheet").value_or(""), headings_of(element), table);
  EditSource source{table, file, {.decimal = '.'}};
  std::vector<text::SheetCell> cells;
  for (const PickedCell& cell : pick_cells(element, source, ','))
    cells.push_back(book.at({sheet, static_cast<std::size_t>(cell.line), cell.column}));
  warnings.insert(warnings.end(), source.warnings.begin(), source.warnings.end());
  return cells;
}

std::vector<text::SheetCell> cells_of_edit(const Edit& edit, const text::WorkbookCells& book,
                                           const std::string& file,
                                           std::vector<std::string>& warnings) try {
  if (edit.selector() != "cell" && edit.selector() != "column")
    throw InputError({file}, "this is a workbook; pick its values by cell or by column");
  std::vector<text::SheetCell> cells = edit.selector() == "cell"
                                           ? book.pick(edit.element().text("cell"))
                                           : cells_by_column(edit, book, file, warnings);
  if (cells.empty()) throw InputError({file}, "that range is empty");
  const text::SheetCell first = cells[0];
  if (edit.kind() != Edit::Kind::set)
    std::erase_if(cells, [](const auto& cell) { return cell.text.empty() && !cell.has_formula; });
  if (cells.empty()) {
    throw InputError(
        {file}, fmt::format("{} is empty{}", book.name(first.address), book.suggest_inputs(first)));
  }
  for (const text::SheetCell& cell : cells) {
    if (cell.has_formula) {
      throw InputError(
          {file}, fmt::format("{} holds {}, which an edit would destroy, so pick another cell{}",
                              book.name(cell.address),
                              cell.formula.empty() ? "a formula"
                                                   : "the formula =" + text::excerpt(cell.formula),
                              book.suggest_inputs(cell)));
    }
    if (edit.kind() != Edit::Kind::set && !text::parse_number(cell.text) &&
        !slot_of("", 0, 0, cell.text, {}, {}).is_void) {
      throw InputError({file},
                       fmt::format("{} holds \"{}\", not a number{}", book.name(cell.address),
                                   text::excerpt(cell.text, 40), book.suggest_inputs(cell)));
    }
  }
  return cells;
} catch (const InputError& error) {
  edit.fail(error.what());
}

/// A sheet often shows a copy of an input beside the one that it uses.
void warn_of_unread(const text::WorkbookCells& book, std::span<const Edit> edits,
                    const std::vector<std::vector<text::SheetCell>>& picked,
                    std::vector<std::string>& warnings) {
  std::vector<bool> is_read(edits.size());
  for (std::size_t sheet = 0; sheet < book.sheet_count(); ++sheet) {
    for (const auto& [address, formula] : book.sheet(sheet)) {
      if (formula.precedents.is_open) return;
      for (const text::CellRange& range : formula.precedents.ranges) {
        const auto holds = [&](const text::SheetCell& cell) { return range.holds(cell.address); };
        for (std::size_t i = 0; i < edits.size(); ++i)
          is_read[i] = is_read[i] || std::ranges::any_of(picked[i], holds);
      }
    }
  }
  for (std::size_t i = 0; i < edits.size(); ++i) {
    if (is_read[i]) continue;
    warnings.push_back(located(edits[i].element().place,
                               fmt::format("no formula reads {}, so it may be the wrong cell",
                                           book.name(picked[i][0].address))));
  }
}

}  // namespace

std::vector<std::string> EditedWorkbook::values(std::span<const Edit::Operand> operands) const {
  const std::string lines = listing.render(operands);
  std::vector<std::string> written;
  for (const std::string_view line : text::lines(lines))
    written.emplace_back(line.substr(line.find('\t') + 1));
  return written;
}

std::string EditedWorkbook::render(std::span<const Edit::Operand> operands) const {
  const std::vector<std::string> written = values(operands);
  return form.filled(std::vector<std::string_view>(written.begin(), written.end()));
}

EditedWorkbook edit_workbook(std::string_view bytes, const std::string& file,
                             std::span<const Edit> edits, bool is_recalculated) {
  const text::WorkbookCells book(bytes, file);
  std::vector<std::vector<text::SheetCell>> picked;
  std::map<text::CellAddress, Slot> slots;
  std::vector<std::string> warnings;
  for (const Edit& edit : edits) {
    for (const text::SheetCell& cell :
         picked.emplace_back(cells_of_edit(edit, book, file, warnings)))
      slots[cell.address];
    if (const text::SheetCell& cell = picked.back()[0];
        picked.back().size() == 1 && edit.operand_template().holds_numbers() &&
        edit.selector() == "cell" && !text::parse_number(cell.text)) {
      warnings.push_back(
          located(edit.element().place,
                  fmt::format("{} of {} holds no number, so it may be the wrong cell{}",
                              book.name(cell.address), file, book.suggest_inputs(cell))));
    }
  }
  std::string listing;
  std::vector<text::CellAddress> open;
  for (auto& [address, slot] : slots) {
    std::string value = book.at(open.emplace_back(address)).text;
    std::ranges::replace_if(value, text::is_space, ' ');
    listing += text::excerpt(book.name(address)) + '\t' + value;
    slot = slot_of(listing, listing.size() - value.size(), listing.size(), value,
                   text::parse_number(value), Slot::Quoting::none);
    slot.lead = slot.trail = 0;
    listing += '\n';
  }
  std::vector<std::vector<Slot>> picks(picked.size());
  for (std::size_t edit = 0; edit < picked.size(); ++edit) {
    for (const text::SheetCell& cell : picked[edit]) picks[edit].push_back(slots[cell.address]);
  }
  text::WorkbookForm form(book, open);
  if (is_recalculated) warn_of_unread(book, edits, picked, warnings);
  if (const auto& stale = form.dependents(); !stale.empty() && !is_recalculated) {
    warnings.push_back(
        fmt::format("{}: the edited cells feed {}, such as {}; each run's copy has no saved value "
                    "for those, so "
                    "the simulator must recalculate the workbook if it reads them",
                    file, text::count_of(stale.size(), "formula"), book.name(stale[0])));
  }
  return {EditedText(std::move(listing), "", edits, picks), std::move(form), std::move(warnings),
          std::move(open)};
}

}  // namespace ballast::adapters
