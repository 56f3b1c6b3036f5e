#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

class Book;

/// Rows count from 1; sheets and columns from 0.
struct CellAddress {
  std::size_t sheet = 0;
  std::size_t row = 0;
  std::size_t column = 0;

  auto operator<=>(const CellAddress&) const = default;
};

/// A rectangle of one sheet.
struct CellRange {
  CellAddress first;
  CellAddress last;

  bool holds(const CellAddress& cell) const {
    return cell.sheet == first.sheet && first.row <= cell.row && cell.row <= last.row &&
           first.column <= cell.column && cell.column <= last.column;
  }
};

/// "C10"
std::string short_name(const CellAddress& cell);

/// How far a formula has been copied from the cell that it was written for.
struct CellOffset {
  long rows = 0;
  long columns = 0;
};

/// Reads C10, $C$10:D12, C:C or 3:5.
std::optional<CellRange> parse_range(std::string_view text, std::size_t sheet, CellOffset by = {});

/// The cells that a formula reads.
struct Precedents {
  std::vector<CellRange> ranges;
  /// It finds cells as it runs, as INDIRECT does, so it may read any.
  bool is_open = false;
  /// It asks for the date or for a random number, so the same cells may give it another value.
  bool is_unsteady = false;
};

/// Defined names are followed. A reference with no sheet is on `sheet`.
Precedents precedents_of(std::string_view formula, const Book& book, std::size_t sheet,
                         CellOffset by = {});

}  // namespace ballast::text
