#include "ballast/text/tables/table_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/numbers/missing.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table_layout.h"

namespace ballast::text {
namespace {

constexpr std::size_t kMostPreambleRecords = 1000;
/// Data loggers write up to three lines under the names.
constexpr std::size_t kMostLowerHeaderLines = 4;

bool starts_with_digit(const std::string& cell) { return !cell.empty() && is_digit(cell[0]); }
bool is_value(const std::string& cell) { return starts_with_digit(cell) || could_be_number(cell); }

/// Excel's "sep=;" line is not a row, but it keeps its place in the count of lines.
std::string_view without_separator_line(std::string_view text) {
  return text.starts_with("sep=") && text.size() > 5 && is_space(text[5]) ? text.substr(5) : text;
}

/// Between blanks, "Power (kW)" comes as two cells.
void join_units(Record& header) {
  std::vector<std::string> cells;
  for (std::string& cell : header.cells) {
    if (!cells.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
      cells.back() += ' ' + cell;
    } else {
      cells.push_back(std::move(cell));
    }
  }
  header.cells = std::move(cells);
}

/// A first row of names such as "A" and "K" is not a row of units, so only a column of numbers or
/// dates can have a bare unit.
bool holds_units_of(const Record& line, const Record& data) {
  if (!is_row_of_units(line) || line.cells == std::vector<std::string>{"-"}) return false;
  for (std::size_t i = 0; i < std::min(line.cells.size(), data.cells.size()); ++i) {
    const std::string& cell = line.cells[i];
    if (!cell.empty() && is_letter(cell[0]) && !lower(cell).starts_with("unit") &&
        !data.cells[i].empty() && !is_value(data.cells[i]) && !is_bad_value(data.cells[i]))
      return false;
  }
  return true;
}

/// Words over a column of words could be a row whose values are missing or wrong.
bool continues_header(const Record& line, const Record& header, const Record& data) {
  if (position_of({"comment", "comments", "description"}, lower(line.cells[0])) &&
      line.cells.size() > 1)
    return true;
  for (std::size_t i = 0; i < line.cells.size(); ++i) {
    const std::string& cell = line.cells[i];
    const bool is_over_a_value = i < data.cells.size() && is_value(data.cells[i]);
    if (is_bad_value(cell) ||
        !(cell.empty() || is_over_a_value || (i == 0 && cell == header.cells[0])))
      return false;
  }
  return header.cells.size() > 1;
}

}  // namespace

void TableReader::MarkEvidence::add(const std::string& cell) {
  if (cell.find_first_of(point ? "," : comma ? "." : ".,") == std::string::npos) return;
  const auto reads_with = [&](char decimal, char thousands) {
    return token_value(cell, {decimal, thousands, NumberStyle::Brackets::ignored}) ||
           token_value(cell, {decimal, ' ', NumberStyle::Brackets::ignored});
  };
  const bool as_point = reads_with('.', ',');
  const bool as_comma = reads_with(',', '.');
  point = point || (as_point && !as_comma);
  comma = comma || (as_comma && !as_point);
}

TableReader::TableReader(std::string_view text, std::string file, const TableOptions& options)
    : head_{.file = std::move(file)}, given_(options.style), scanner_({}, kNoSeparator) {
  text = without_separator_line(text);
  const TableLayout layout = detect_layout(text, options);
  head_.separator = layout.separator;
  scanner_ = RecordScanner(text, layout.separator, options.first_line);
  if (!layout.header) return;
  read_header(*layout.header);
  read_lower_header_lines();
  marks_.resize(head_.header.cells.size());
}

void TableReader::read_header(std::size_t position) {
  Record& header = head_.header;
  for (std::size_t i = 0; scanner_.next(header) && i < position; ++i) {
    if (position - i <= kMostPreambleRecords) head_.preamble.push_back(header);
  }
  if (header.cells.empty()) return;
  if (header.cells[0].starts_with("# ")) header.cells[0].erase(0, 2);
  if (header.cells[0] == "#" && head_.separator == kAnyBlanks)
    header.cells.erase(header.cells.begin());
  if (head_.preamble.empty()) return;
  const Record& above = head_.preamble.back();
  if (above.cells.size() > 1 && above.line + 1 == header.line && !is_decoration(above))
    head_.more_headings.push_back(above);
}

void TableReader::read_lower_header_lines() {
  for (Record record; ahead_.size() <= kMostLowerHeaderLines && scanner_.next(record);) {
    if (!is_decoration(record)) ahead_.push_back(record);
  }
  const auto data = std::find_if(ahead_.begin(), ahead_.end(), [](const Record& record) {
    return std::any_of(record.cells.begin(), record.cells.end(), is_value);
  });
  if (data == ahead_.end() || head_.header.cells.empty()) return;
  Record first = *data;
  if (head_.separator == kAnyBlanks && head_.header.cells.size() > first.cells.size())
    join_units(head_.header);
  if (head_.separator == kAnyBlanks) join_dates(first, head_.header.cells.size());
  for (; ahead_.front().line != first.line; ahead_.pop_front()) {
    if (head_.units.empty() && holds_units_of(ahead_.front(), first)) {
      head_.units = ahead_.front().cells;
    } else if (continues_header(ahead_.front(), head_.header, first)) {
      head_.more_headings.push_back(ahead_.front());
    } else {
      break;
    }
  }
}

bool TableReader::next(Record& row) {
  do {
    if (!ahead_.empty()) {
      row = std::move(ahead_.front());
      ahead_.pop_front();
    } else if (!scanner_.next(row)) {
      return false;
    }
  } while (is_decoration(row) || row.cells == head_.header.cells);
  if (head_.separator == kAnyBlanks && !head_.header.cells.empty())
    join_dates(row, head_.header.cells.size());
  marks_.resize(std::max(marks_.size(), row.cells.size()));
  for (std::size_t i = 0; i < row.cells.size() && given_.decimal == 0; ++i)
    marks_[i].add(row.cells[i]);
  return true;
}

Table TableReader::finish() {
  head_.styles.assign(marks_.size(), given_);
  if (given_.decimal != 0 || given_.thousands != 0) return std::move(head_);
  MarkEvidence whole;
  for (const MarkEvidence& column : marks_)
    whole = {whole.point || column.point, whole.comma || column.comma};
  for (std::size_t i = 0; i < marks_.size(); ++i) {
    const MarkEvidence& evidence = marks_[i].decides() ? marks_[i] : whole;
    if (!evidence.decides()) continue;
    head_.styles[i].decimal = evidence.point ? '.' : ',';
    head_.styles[i].thousands = evidence.point ? ',' : '.';
  }
  return std::move(head_);
}

bool is_split_row(const Table& table, const Record& row) {
  const std::size_t width = table.header.cells.size();
  return table.separator == ',' && width > 0 && row.cells.size() > width &&
         could_be_number(row.cells.back());
}

void refuse_split_row(const Table& table, int line, std::size_t cells) {
  throw InputError({table.file, line},
                   fmt::format("this row has {} cells and the header {}; write decimals with a "
                               "point, or separate cells with semicolons",
                               cells, table.header.cells.size()));
}

}  // namespace ballast::text
