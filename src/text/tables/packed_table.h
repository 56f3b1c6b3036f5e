#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/tables/table.h"

namespace ballast::text {

/// A table's cells, packed column by column into about the size of their text. Going through one
/// column takes time in proportion to that column alone.
class PackedTable {
 public:
  struct Cell {
    std::size_t row = 0;
    int line = 0;
    std::size_t row_width = 0;
    std::string_view text;
  };

  PackedTable() = default;
  explicit PackedTable(const Table& table);

  /// The header and the styles, with no rows.
  Table head;

  void add(const Record& row);
  /// Keeps the first rows only. None can be added afterwards.
  void truncate(std::size_t rows) { rows_ = rows; }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_.size(); }

  /// A row that ends before the column has an empty cell there.
  void for_each_cell(std::size_t column, const std::function<void(const Cell&)>& visit) const;
  void for_each_row(const std::function<void(const Record&)>& visit) const;

 private:
  /// Evenly spaced rows of the same width.
  struct Stretch {
    std::uint32_t rows = 0;
    std::uint32_t width = 0;
    int first_line = 0;
    int line_step = 0;
  };
  /// Cells that each end in NUL, in pieces, so that growing never copies much.
  using Column = std::vector<std::string>;
  class Cursor;

  void for_each_place(const std::function<void(Cell&)>& visit) const;

  std::vector<Column> columns_;
  std::vector<Stretch> stretches_;
  std::size_t rows_ = 0;
};

}  // namespace ballast::text
