#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/adapters/edits/region.h"
#include "ballast/adapters/selectors/conditions.h"
#include "ballast/adapters/selectors/year_headings.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/tree_path.h"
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
    // A table of whole numbers shows no decimal mark, but a short one may have no cells at all.
    table_.head.styles.resize(std::max(table_.columns(), table_.head.header.cells.size()));
  }

  std::vector<PickedCell> pick() const {
    const std::vector<std::size_t> columns = picked_columns();
    const Conditions::Rows rows = conditions_.apply(table_);
    if (!rows.problem.empty())
      throw InputError(table_.head.place(table_.head.header), rows.problem);
    std::vector<PickedCell> cells;
    std::size_t row_number = 0;
    table_.for_each_row([&](const text::Record& row) {
      if (!rows.picked[row_number++]) return;
      const std::vector<std::string_view> written = written_cells_of(row);
      for (const std::size_t column : columns) {
        cells.push_back({row.line, column,
                         column < written.size()
                             ? slot_of_cell(written[column], row, column)
                             : Slot{.begin = std::string_view::npos, .is_void = true}});
      }
    });
    return cells;
  }

 private:
  std::vector<std::size_t> picked_columns() const {
    const text::Table& head = table_.head;
    const std::size_t dots = wanted_.find("..");
    if (head.find_column(wanted_) ||
        (dots == std::string::npos && wanted_.find('*') == std::string::npos))
      return {column_named(table_, wanted_)};
    std::vector<std::size_t> columns =
        dots == std::string::npos
            ? columns_like_pattern()
            : columns_between(text::trim(std::string_view(wanted_).substr(0, dots)),
                              text::trim(std::string_view(wanted_).substr(dots + 2)));
    if (!columns.empty()) return columns;
    throw InputError(head.place(head.header),
                     fmt::format("no column of numbers fits \"{}\"; the headings are: {}", wanted_,
                                 text::excerpt(text::join(head.header.cells), 300)));
  }

  /// Two numbers take every heading from one to the other, whether or not they are headings.
  std::vector<std::size_t> columns_between(std::string_view first, std::string_view last) const {
    const std::vector<std::string>& headings = table_.head.header.cells;
    std::vector<std::size_t> columns;
    const auto low = text::parse_number(first);
    const auto high = text::parse_number(last);
    if (low && high) {
      for (std::size_t i = 0; i < headings.size(); ++i) {
        const auto number = text::parse_number(headings[i]);
        if (number && *low <= *number && *number <= *high) columns.push_back(i);
      }
      return columns;
    }
    const std::size_t end = column_named(table_, last);
    for (std::size_t i = column_named(table_, first); i <= end; ++i) columns.push_back(i);
    return columns;
  }

  std::vector<std::size_t> columns_like_pattern() const {
    const text::Table& head = table_.head;
    std::vector<bool> is_key(head.styles.size());
    for (const std::string& heading : conditions_.headings())
      is_key[column_named(table_, heading)] = true;
    std::vector<std::size_t> columns;
    for (std::size_t i = 0; i < is_key.size(); ++i) {
      const std::string heading = i < head.header.cells.size() ? head.header.cells[i] : "";
      if (is_key[i] || !text::fits_pattern(heading, wanted_) ||
          (!head.header.cells.empty() && is_key_heading(heading)))
        continue;
      std::ptrdiff_t numbers_over_words = 0;
      table_.for_each_cell(i, [&](const text::PackedTable::Cell& cell) {
        if (head.find_number(cell.text, i, cell.line)) {
          numbers_over_words += 2;
        } else if (!slot_of("", 0, 0, cell.text, {}, {}).is_void) {
          --numbers_over_words;
        }
      });
      if (numbers_over_words > 0) columns.push_back(i);
    }
    return columns;
  }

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
  std::vector<std::string> headings = Conditions(edit).headings();
  const std::string wanted = edit.text("column");
  headings.push_back(wanted);
  if (const std::size_t dots = wanted.find(".."); dots != std::string::npos) {
    headings.back() = text::trim(wanted.substr(0, dots));
    headings.emplace_back(text::trim(wanted.substr(dots + 2)));
    // A number may be a cell of any row, so it cannot show which is the header.
    if (text::parse_number(headings.back())) headings.resize(headings.size() - 2);
  }
  std::erase_if(headings, [](const std::string& heading) {
    return heading.find('*') != std::string::npos ||
           (heading.starts_with('#') && text::parse_number(heading.substr(1)));
  });
  return headings;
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
