#pragma once

#include <deque>
#include <string_view>

#include "ballast/text/tables/table.h"

namespace ballast::text {

/// Reads a table a row at a time, so that a large one need not be held as strings.
class TableReader {
 public:
  /// Finds the layout and reads the header. `text` is UTF-8, and must outlive the reader.
  TableReader(std::string_view text, std::string file, const TableOptions& options);

  /// The table without its rows and styles.
  const Table& head() const { return head_; }
  /// The next row of data, without the empty cells at its end. False after the last.
  bool next(Record& row);
  /// The head, with the styles that the rows so far suggest.
  Table finish();

 private:
  /// The decimal marks that at least one cell requires.
  struct MarkEvidence {
    bool point = false;
    bool comma = false;

    void add(const std::string& cell);
    bool decides() const { return point != comma; }
  };

  void read_header(std::size_t position);
  void read_lower_header_lines();

  Table head_;
  NumberStyle given_;
  RecordScanner scanner_;
  std::deque<Record> ahead_;
  std::vector<MarkEvidence> marks_;
};

/// Whether decimal commas seem to have split a row of a comma-separated file.
bool is_split_row(const Table& table, const Record& row);
[[noreturn]] void refuse_split_row(const Table& table, int line, std::size_t cells);

}  // namespace ballast::text
