#pragma once

#include <string>
#include <vector>

#include "ballast/text/tables/packed_table.h"

namespace ballast::text {

/// What to do with a row that seems to sum up the others, such as a total or an average.
enum class SummaryRule {
  check,  ///< leave it out if both its label and its numbers show it; refuse it if only one does
  skip,
  keep,
};

/// What the rows of a table are.
enum class RowKind {
  values,
  choices,  ///< of a catalogue, among which "none" or "Average" is a normal name
};

struct SummaryRow {
  std::size_t row = 0;
  int line = 0;
  std::string label;
  bool is_certain = false;
};

/// Finds summary rows by three signs: a name such as "Total" or "Summe"; a label that breaks the
/// run of numbers, dates or months above it, or is missing; and numbers that are the sum or the
/// mean of the other rows.
class SummaryFinder {
 public:
  /// Reads the labels. `table` must outlive it.
  SummaryFinder(const PackedTable& table, RowKind kind);

  /// The rows that seem to sum up these columns, in ascending order.
  std::vector<SummaryRow> find(const std::vector<std::size_t>& columns) const;

  /// The rows that `rule` leaves out. Throws InputError for an ambiguous one, and then names the
  /// attribute `summary` as a fix if the caller `has_attribute`.
  std::vector<std::size_t> left_out(const std::vector<std::size_t>& columns, SummaryRule rule,
                                    bool has_attribute = true) const;

 private:
  struct Suspect {
    SummaryRow place;
    bool is_marked = false;   ///< by its label, in some way
    bool is_telling = false;  ///< the label alone is reason enough to refuse it
  };

  bool sums_up(const Suspect& suspect, const std::vector<std::size_t>& columns) const;

  const PackedTable& table_;
  std::vector<Suspect> suspects_;
};

/// Removes the summary rows of a table, judged by all its columns of numbers. Throws as `left_out`.
void remove_summary_rows(Table& table, RowKind kind, SummaryRule rule, bool has_attribute = true);

}  // namespace ballast::text
