#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/adapters/edits/region.h"
#include "ballast/adapters/selectors/columns.h"
#include "ballast/adapters/selectors/conditions.h"
#include "ballast/adapters/selectors/year_headings.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table_reader.h"

namespace ballast::adapters {
namespace {

class TablePicker {
 public:
  TablePicker(const study::Element& edit, EditSource& source, char separator)
      : source_(source), wanted_(edit.text("column")), conditions_(edit) {
    const bool is_part = edit.has("after") || edit.has("until");
    const Region region = region_of(edit, source, is_part ? without_comments(source.text) : "");
    const int first = edit.has("after") ? source.lines.line_of(region.begin - 1) + 1 : 1;
    const std::size_t begin = std::min(source.lines.start(first), region.end);
    text_ = source.text.substr(0, region.end);
    text::TableOptions options{.headings = headings_of(edit),
                               .style = source.style,
                               .separator = separator,
                               .first_line = first};
    if (options.headings.empty()) options.headings = year_headings(text_.substr(begin));
    text::TableReader reader(text_.substr(begin), source.file, options);
    for (text::Record row; reader.next(row);) {
      if (text::is_split_row(reader.head(), row))
        text::refuse_split_row(reader.head(), row.line, row.cells.size());
      table_.add(row);
    }
    table_.head = reader.finish();
    table_.head.styles.resize(std::max(table_.columns(), table_.head.header.cells.size()));
  }

  std::vector<PickedCell> pick() const {
    const Columns columns = columns_named(table_, wanted_, conditions_.headings());
    if (columns.picked.empty())
      throw InputError(table_.head.place(table_.head.header), columns.problem);
    const Conditions::Rows rows = conditions_.apply(table_);
    if (!rows.problem.empty())
      throw InputError(table_.head.place(table_.head.header), rows.problem);
    if (!rows.warning.empty()) source_.warnings.push_back(rows.warning);
    std::vector<PickedCell> cells;
    std::size_t row_number = 0;
    table_.for_each_row([&](const text::Record& row) {
      if (!rows.picked[row_number++]) return;
      const std::vector<std::string_view> written = written_cells_of(row);
      for (const std::size_t column : columns.picked) {
        cells.push_back({row.line, column,
                         column < written.size()
                             ? slot_of_cell(written[column], row, column)
                             : Slot{.begin = std::string_view::npos, .is_void = true}});
      }
    });
    return cells;
  }

 private:
  std::vector<std::string_view> written_cells_of(const text::Record& row) const {
    const text::Table& head = table_.head;
    std::vector<std::string_view> written =
        text::written_cells(text_.substr(source_.lines.start(row.line)), head.separator);
    if (!text::splits_on_blanks(head.separator)) return written;
    if (!head.header.cells.empty() && row.cells.size() != head.header.cells.size()) {
      throw InputError(head.place(row),
                       "this row's cells do not line up with the headings; end the table before "
                       "it with until=\"...\", or pick its numbers by label");
    }
    // A date and its time of day are one cell.
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      while (i + 1 < written.size() && !written[i + 1].empty() &&
             row.cells[i].size() > written[i].size() &&
             row.cells[i].find(written[i + 1]) != std::string::npos &&
             written.size() > row.cells.size()) {
        written[i] = {written[i].data(), written[i + 1].data() + written[i + 1].size()};
        written.erase(written.begin() + static_cast<std::ptrdiff_t>(i) + 1);
      }
    }
    return written;
  }

  Slot slot_of_cell(std::string_view written, const text::Record& row, std::size_t column) const {
    const text::Table& head = table_.head;
    const std::string_view cell =
        column < row.cells.size() ? std::string_view(row.cells[column]) : "";
    const auto begin = static_cast<std::size_t>(written.data() - text_.data());
    Slot slot = slot_of(text_, begin, begin + written.size(), cell,
                        head.find_number(cell, column, row.line), Slot::Quoting::cell);
    slot.separator = head.separator;
    const text::NumberStyle style = head.styles[column];
    slot.decimal = style.decimal != 0 ? style.decimal : style.thousands == '.' ? ',' : '.';
    if (!slot.number || text::parse_number(cell, style)) return slot;
    // A currency stays, unless the sign is on its far side.
    const auto token = text::whole_token(cell, style);
    if (token && *slot.number > 0 && written.size() < 100) {
      const std::size_t at = written.find(cell);
      slot.lead = static_cast<std::uint8_t>(at + token->number.begin);
      slot.trail = static_cast<std::uint8_t>(written.size() - at - token->number.end);
    }
    return slot;
  }

  EditSource& source_;
  std::string wanted_;
  Conditions conditions_;
  std::string_view text_;  ///< the file, up to the table's end
  text::PackedTable table_;
};

}  // namespace

std::vector<std::string> headings_of(const study::Element& edit) {
  return telling_headings(edit.text("column"), Conditions(edit).headings());
}

std::vector<PickedCell> pick_cells(const study::Element& edit, EditSource& source, char separator) {
  return TablePicker(edit, source, separator).pick();
}

std::vector<Slot> pick_by_column(const study::Element& edit, EditSource& source) {
  if (edit.has("sheet"))
    throw InputError({source.file}, "it is not an xlsx workbook; remove sheet=\"...\"");
  std::vector<Slot> slots;
  for (const PickedCell& cell : pick_cells(edit, source)) {
    if (cell.slot.begin != std::string_view::npos) {
      slots.push_back(cell.slot);
    } else if (edit.tag == "set") {
      throw InputError(
          {source.file, cell.line},
          fmt::format("this row ends before column {}; add its separators", cell.column + 1));
    }
  }
  return slots;
}

}  // namespace ballast::adapters
