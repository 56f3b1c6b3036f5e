#include "ballast/text/tables/packed_table.h"

#include <algorithm>

namespace ballast::text {

class PackedTable::Cursor {
 public:
  explicit Cursor(const Column& column) : next_piece_(column.begin()) {}

  std::string_view take() {
    if (rest_.empty()) rest_ = *next_piece_++;
    const std::string_view cell = rest_.substr(0, rest_.find('\0'));
    rest_.remove_prefix(cell.size() + 1);
    return cell;
  }

 private:
  Column::const_iterator next_piece_;
  std::string_view rest_;
};

PackedTable::PackedTable(const Table& table)
    : head{table.file, table.separator, {}, table.header, table.units, {}, table.styles} {
  for (const Record& row : table.rows) add(row);
}

void PackedTable::add(const Record& row) {
  constexpr std::size_t kPieceBytes = 7000;
  columns_.resize(std::max(columns_.size(), row.cells.size()));
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    Column& column = columns_[i];
    if (column.empty() || column.back().size() >= kPieceBytes) {
      if (!column.empty()) column.back().shrink_to_fit();
      column.emplace_back();
    }
    std::string& piece = column.back();
    piece += row.cells[i];
    std::replace(piece.end() - static_cast<std::ptrdiff_t>(row.cells[i].size()), piece.end(), '\0',
                 ' ');
    piece += '\0';
  }
  ++rows_;
  if (!stretches_.empty() && stretches_.back().width == row.cells.size()) {
    Stretch& last = stretches_.back();
    if (last.rows == 1) last.line_step = row.line - last.first_line;
    if (row.line == last.first_line + static_cast<std::int64_t>(last.rows) * last.line_step) {
      ++last.rows;
      return;
    }
  }
  stretches_.push_back({1, static_cast<std::uint32_t>(row.cells.size()), row.line});
}

void PackedTable::for_each_place(const std::function<void(Cell&)>& visit) const {
  Cell cell;
  for (const Stretch& stretch : stretches_) {
    cell.row_width = stretch.width;
    for (std::uint32_t k = 0; k < stretch.rows && cell.row < rows_; ++k, ++cell.row) {
      cell.line = stretch.first_line + static_cast<int>(k) * stretch.line_step;
      visit(cell);
    }
  }
}

void PackedTable::for_each_cell(std::size_t column,
                                const std::function<void(const Cell&)>& visit) const {
  const Column none;
  Cursor cursor(column < columns_.size() ? columns_[column] : none);
  for_each_place([&](Cell& cell) {
    cell.text = column < cell.row_width ? cursor.take() : std::string_view();
    visit(cell);
  });
}

void PackedTable::for_each_row(const std::function<void(const Record&)>& visit) const {
  std::vector<Cursor> cursors(columns_.begin(), columns_.end());
  Record row;
  for_each_place([&](const Cell& place) {
    row.line = place.line;
    row.cells.resize(place.row_width);
    for (std::size_t i = 0; i < place.row_width; ++i) row.cells[i] = cursors[i].take();
    visit(row);
  });
}

}  // namespace ballast::text
