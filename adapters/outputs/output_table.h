#pragma once

#include <optional>
#include <string>

#include "ballast/evaluate/simulator/reader.h"
#include "ballast/text/tables/summary_rows.h"

namespace ballast::adapters {

/// What picks one table of a run's file.
struct TableChoice {
  std::string heading;                ///< one of its columns; empty if none is known
  std::optional<std::string> marker;  ///< text on a line above it
  std::string sheet;
  text::NumberStyle style;
};

/// A table that a program wrote, without whatever it printed afterwards.
struct OutputTable {
  /// `all` must outlive it.
  OutputTable(std::string_view all, const std::string& file, const TableChoice& choice,
              text::TableOptions options);
  OutputTable(const OutputTable&) = delete;
  OutputTable& operator=(const OutputTable&) = delete;

  /// The row on that line of the file, to show the user.
  std::string source(int line) const;

  std::string_view text;
  std::vector<int> split_lines;  ///< of rows that decimal commas seem to have split
  text::PackedTable cells;
  text::SummaryFinder summaries;
};

/// Each table of a document is parsed once, however many outputs read it.
const OutputTable& table_in(evaluate::Document& document, const TableChoice& choice);

}  // namespace ballast::adapters
