#include "ballast/text/tables/records.h"

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/csv.h"

namespace ballast::text {
namespace {

/// The greatest length of two numbers that run together.
constexpr std::size_t kLongestNumbers = 100;

bool ends_line(char c) { return c == '\n' || c == '\r'; }
bool is_blank(char c) { return is_space(c) && !ends_line(c); }

bool ends_cell(std::string_view rest, char separator) {
  if (rest.empty() || ends_line(rest[0])) return true;
  if (separator == kAnyBlanks) return is_blank(rest[0]);
  if (separator != kWideBlanks) return rest[0] == separator;
  return is_blank(rest[0]) && (rest[0] == '\t' || rest.size() == 1 || is_space(rest[1]));
}

void skip_padding(std::string_view& text, char separator) {
  while (!text.empty() && is_blank(text[0]) &&
         (splits_on_blanks(separator) || text[0] != separator)) {
    text.remove_prefix(1);
  }
}

/// Takes a quoted cell off `text`. A quote that does not close a whole cell is ordinary text.
bool take_quoted(std::string_view& text, char separator, std::string& cell, int& line) {
  if (!text.starts_with('"')) return false;
  std::size_t close = text.find('"', 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\"")) {
    close = text.find('"', close + 2);
  }
  if (close == std::string_view::npos) return false;
  std::string_view rest = text.substr(close + 1);
  if (!splits_on_blanks(separator)) skip_padding(rest, separator);
  if (!ends_cell(rest, separator)) return false;
  const std::string_view inside = text.substr(1, close - 1);
  cell = replace_all(trim(inside), "\"\"", "\"");
  line += line_at(inside, inside.size()) - 1;
  text = rest;
  return true;
}

std::string take_cell(std::string_view& text, char separator, int& line) {
  std::string cell;
  if (!take_quoted(text, separator, cell, line)) {
    std::size_t end = 0;
    while (!ends_cell(text.substr(end), separator)) ++end;
    if (const std::string_view word = text.substr(0, std::min(end, kLongestNumbers));
        splits_on_blanks(separator) && word.find('-', 1) != std::string_view::npos) {
      const auto first = number_at(word, 0);
      if (first && word.substr(0, first->end).find('.') != std::string_view::npos &&
          word.substr(first->end).starts_with('-') && number_at(word, first->end)) {
        end = first->end;
      }
    }
    cell = trim(text.substr(0, end));
    text.remove_prefix(end);
  }
  if (cell.starts_with('\'') && looks_like_formula(std::string_view(cell).substr(1)))
    cell.erase(0, 1);
  return cell;
}

}  // namespace

RecordScanner::RecordScanner(std::string_view text, char separator, int first_line)
    : text_(text), separator_(separator), line_(first_line) {
  if (text_.ends_with('\x1A')) text_.remove_suffix(1);  // DOS marks the end of a file with it.
}

bool RecordScanner::next(Record& record) {
  record.cells.clear();
  for (; !text_.empty() && record.cells.empty(); ++line_) {
    record.line = line_;
    while (true) {
      skip_padding(text_, separator_);
      record.cells.push_back(take_cell(text_, separator_, line_));
      if (text_.empty() || ends_line(text_[0])) break;
      if (!splits_on_blanks(separator_)) text_.remove_prefix(1);
    }
    take_line(text_);
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
  }
  return !record.cells.empty();
}

std::vector<std::string_view> written_cells(std::string_view text, char separator) {
  if (text.ends_with('\x1A')) text.remove_suffix(1);
  std::vector<std::string_view> cells;
  for (int line = 0;;) {
    skip_padding(text, separator);
    std::string_view cell = text;
    take_cell(text, separator, line);
    cell.remove_suffix(text.size());
    cells.push_back(trim(cell).empty() ? cell.substr(0, 0) : trim(cell));
    if (text.empty() || ends_line(text[0])) return cells;
    if (!splits_on_blanks(separator)) text.remove_prefix(1);
  }
}

std::vector<Record> split_records(std::string_view text, char separator, std::size_t most_records) {
  RecordScanner scanner(text, separator);
  std::vector<Record> records;
  for (Record record; records.size() < most_records && scanner.next(record);)
    records.push_back(record);
  return records;
}

}  // namespace ballast::text
