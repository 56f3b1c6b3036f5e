#pragma once

#include <optional>
#include <string_view>

#include "ballast/text/tables/records.h"
#include "ballast/text/tables/table.h"

namespace ballast::text {

struct TableLayout {
  char separator = kNoSeparator;
  std::optional<std::size_t> header;  ///< its position among the records
};

/// Finds the separator under which the text best reads as a header with rows of equal width.
TableLayout detect_layout(std::string_view text, const TableOptions& options);

/// Whether the cell is a number under any decimal mark.
bool could_be_number(std::string_view cell);

/// Whether it starts like the name of a month, in English or a related language.
bool is_month(std::string_view cell);

/// Makes one cell of a date and its time of day, which blanks have split, for as long as the record
/// has more than `width` cells.
void join_dates(Record& record, std::size_t width);

/// A comment, or a rule such as -----.
bool is_decoration(const Record& record);

/// A row such as `h, kW, (°C)`.
bool is_row_of_units(const Record& record);

}  // namespace ballast::text
