#include "ballast/adapters/outputs/output_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <list>
#include <memory>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/selectors/year_headings.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table_layout.h"
#include "ballast/text/tables/table_reader.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::adapters {
namespace {

bool is_prose(const text::Table& table, const text::Record& row) {
  const std::string& first = row.cells[0];
  const std::size_t width = table.header.cells.size();
  if (text::splits_on_blanks(table.separator) && row.cells.size() != width) {
    // A row with a missing value is still data, not prose.
    return first.empty() || (!text::is_digit(first[0]) && !text::could_be_number(first) &&
                             !(row.cells.size() < width && text::is_month(first)));
  }
  return width > 1 && row.cells.size() == 1 && !text::could_be_number(first) &&
         first.find(' ') != std::string::npos && !text::is_digit(first[0]);
}

text::PackedTable pack_table(std::string_view all, const std::string& file,
                             const TableChoice& choice, text::TableOptions options,
                             std::vector<int>& split_lines) {
  const Passage passage = passage_after(all, choice.marker, file);
  options.first_line = passage.line;
  if (choice.heading.empty()) options.headings = year_headings(passage.text);
  text::TableReader reader(passage.text, file, options);
  const std::size_t width = reader.head().header.cells.size();
  const bool is_aligned = text::splits_on_blanks(reader.head().separator);
  text::PackedTable table;
  std::size_t rows = 0;
  for (text::Record row; reader.next(row);) {
    const bool is_data = !is_prose(reader.head(), row);
    if (!is_data && choice.marker) break;  // One table of several ends where other text begins.
    if (is_data) rows = table.rows() + 1;
    if (text::is_split_row(reader.head(), row)) split_lines.push_back(row.line);
    // Rows of one width pack best.
    if (!is_aligned && row.cells.size() < width && 4 * row.cells.size() >= width)
      row.cells.resize(width);
    table.add(row);
  }
  table.truncate(rows);
  table.head = reader.finish();
  return table;
}

/// Whether looking for the heading from the top would find this table too.
bool serves(const OutputTable& table, const std::string& heading) {
  const text::Table& head = table.cells.head;
  const auto holds_it = [&](const text::Record& record) {
    return std::ranges::any_of(record.cells, [&](const std::string& cell) {
      return text::lower(cell).find(text::lower(heading)) != std::string::npos;
    });
  };
  return head.find_column(heading) && std::ranges::none_of(head.preamble, holds_it);
}

}  // namespace

OutputTable::OutputTable(std::string_view all, const std::string& file, const TableChoice& choice,
                         text::TableOptions options)
    : text(all),
      cells(pack_table(all, file, choice, std::move(options), split_lines)),
      summaries(cells, text::RowKind::values) {}

std::string OutputTable::source(int line) const {
  std::string_view rest = text;
  const char ending = rest.find('\n') != std::string_view::npos ? '\n' : '\r';
  for (int i = 1; i < line; ++i) rest.remove_prefix(rest.find(ending) + 1);
  const std::vector<text::Record> rows = text::split_records(rest, cells.head.separator, 1);
  return rows.empty() ? "" : text::excerpt(text::join(rows[0].cells, " | "));
}

const OutputTable& table_in(evaluate::Document& document, const TableChoice& choice) {
  struct Parsed {
    std::list<std::string> sheets;
    std::list<OutputTable> tables;
  };
  const std::string key = fmt::format(
      "tables {} {} {} {}\n{}", +choice.style.decimal, +choice.style.thousands,
      static_cast<int>(choice.style.brackets), choice.sheet, choice.marker.value_or(""));
  Parsed& parsed =
      *document.once<std::shared_ptr<Parsed>>(key, [] { return std::make_shared<Parsed>(); });
  for (const OutputTable& table : parsed.tables) {
    if (serves(table, choice.heading)) return table;
  }
  text::TableOptions options{
      .headings = {choice.heading}, .style = choice.style, .sheet = choice.sheet};
  const std::string_view all = text::is_workbook(document.bytes()) || !choice.sheet.empty()
                                   ? parsed.sheets.emplace_back(text::table_text(
                                         std::string(document.bytes()), document.name(), options))
                                   : document.plain_text();
  return parsed.tables.emplace_back(all, document.name(), choice, options);
}

}  // namespace ballast::adapters
