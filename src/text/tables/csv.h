#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace ballast::text {

/// Builds a CSV file cell by cell: commas, LF, numbers in full precision.
class CsvWriter {
 public:
  /// Text that a spreadsheet would run as a formula gets an apostrophe in front, which
  /// `parse_table` takes off again.
  CsvWriter& cell(std::string_view text);
  /// NaN is written as an empty cell.
  CsvWriter& cell(double value);
  CsvWriter& end_row();

  template <typename Range>
  CsvWriter& cells(const Range& range) {
    for (const auto& item : range) cell(item);
    return *this;
  }

  const std::string& text() const { return text_; }
  /// Hands over what has been written, for callers that stream a large file.
  std::string take() { return std::exchange(text_, {}); }

 private:
  void separate();

  std::string text_;
  bool row_started_ = false;
};

/// Whether a spreadsheet takes a cell that holds `text` for a formula.
bool looks_like_formula(std::string_view text);

}  // namespace ballast::text
