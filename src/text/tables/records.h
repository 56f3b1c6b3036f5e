#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

/// One row of a delimited text, with the line that it starts on.
struct Record {
  int line = 0;
  std::vector<std::string> cells;
};

/// Separators that are not one character.
constexpr char kAnyBlanks = ' ';    ///< white space; 1.024-0.1477 is two cells
constexpr char kWideBlanks = '\v';  ///< two blanks or more, so that a cell can hold several words
constexpr char kNoSeparator = '\n';

constexpr bool splits_on_blanks(char separator) {
  return separator == kAnyBlanks || separator == kWideBlanks;
}

/// Splits UTF-8 text into trimmed cells, a row at a time, with quotes as in RFC 4180. Empty cells
/// at the end of a row are dropped, and so are rows with nothing in them.
class RecordScanner {
 public:
  /// `text` must outlive it.
  RecordScanner(std::string_view text, char separator, int first_line = 1);

  /// False at the end of the text.
  bool next(Record& record);

 private:
  std::string_view text_;
  char separator_;
  int line_;
};

/// The cells of the row that `text` starts with, as they are written: with their quotes, and with
/// the empty ones at the end.
std::vector<std::string_view> written_cells(std::string_view text, char separator);

/// The rows that a RecordScanner gives.
std::vector<Record> split_records(std::string_view text, char separator,
                                  std::size_t most_records = SIZE_MAX);

}  // namespace ballast::text
