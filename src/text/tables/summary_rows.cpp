#include "ballast/text/tables/summary_rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <set>

#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table_layout.h"

namespace ballast::text {
namespace {

/// The most rows in a block of totals, means, extremes and spreads.
constexpr std::size_t kMostSummaryRows = 8;
/// Fewer rows set no pattern, and two numbers add up to a third too often by chance.
constexpr std::size_t kFewestRows = 3;
/// More rows than this that are called totals are not looked at one by one.
constexpr std::size_t kMostSuspects = 32;

using Words = std::set<std::string, std::less<>>;

std::vector<std::string> words_of_label(std::string_view label) {
  std::vector<std::string> found;
  for (const std::string_view word : words(label.substr(0, label.find_first_of(":(["))))
    found.push_back(lower(word.substr(0, word.find_last_not_of('.') + 1)));
  return found;
}

bool is_called_total(std::string_view label) {
  static const Words kTotals{"total",  "totals", "subtotal", "sub-total", "sum",  "summe", "gesamt",
                             "totaal", "totale", "totalt",   "somme",     "suma", "soma",  "summa",
                             "ialt",   "razem",  "合计",     "合計",      "σ",    "Σ"};
  static const Words kWithTotal{"grand",   "annual",  "yearly", "year", "monthly",
                                "général", "general", "of",     "all"};
  if (label.empty() || label.size() > 24 || is_digit(label[0])) return false;
  std::vector<std::string> parts = words_of_label(label);
  std::erase_if(parts, [](const std::string& word) { return kWithTotal.contains(word); });
  return parts.size() == 1 && kTotals.contains(parts[0]);
}

bool is_called_mean(std::string_view label) {
  static const Words kMeans{"mean",    "average", "avg",        "mittelwert", "durchschnitt",
                            "moyenne", "media",   "gemiddelde", "promedio",   "gennemsnit"};
  const std::vector<std::string> parts = words_of_label(label);
  return std::ranges::any_of(parts, [](const std::string& word) { return kMeans.contains(word); });
}

/// Names that an ordinary row could also have.
bool may_name_summary(std::string_view label) {
  static const Words kHints{"total",   "sum", "annual", "annually", "year",    "yearly", "all",
                            "overall", "min", "max",    "minimum",  "maximum", "jahr",   "année"};
  const std::vector<std::string> parts = words_of_label(label);
  return is_called_mean(label) ||
         std::ranges::any_of(parts, [](const std::string& word) { return kHints.contains(word); });
}

enum class LabelKind { empty, number, month, word };

LabelKind kind_of_label(std::string_view label) {
  if (label.empty()) return LabelKind::empty;
  if (is_digit(label[0]) || could_be_number(label)) return LabelKind::number;
  return is_month(label) ? LabelKind::month : LabelKind::word;
}

/// The statistics of the other rows of a column.
struct ColumnTotals {
  double sum = 0;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  std::size_t count = 0;
  std::size_t not_zero = 0;

  void add(double value) {
    sum += value;
    least = std::min(least, value);
    most = std::max(most, value);
    ++count;
    not_zero += value != 0 ? 1 : 0;
  }

  /// `step` is the place value of the last digit. Without a label as evidence, the agreement must
  /// be too close for chance.
  bool explain(double value, double step, bool is_marked) const {
    constexpr double kRoundOff = 1e-9;
    constexpr double kMostRounding = 0.01;
    constexpr double kFineStep = 1e-3;
    const double n = static_cast<double>(count);
    const double rounding = std::min(step * std::sqrt(n), kMostRounding * std::abs(sum));
    const auto is_near = [&](double expected, double slack) {
      return std::abs(value - expected) <= slack + kRoundOff * std::abs(expected);
    };
    if (is_marked) {
      return count > 0 && (is_near(sum, step / 2 + rounding) || is_near(sum / n, step) ||
                           value == least || value == most);
    }
    if (not_zero < kFewestRows) return false;
    return ((value > most || value < least) && is_near(sum, step < 1 ? rounding : 0)) ||
           (step < kFineStep * (most - least) / n && is_near(sum / n, step / 2));
  }
};

std::optional<double> number_or_nothing(const Table& head, const PackedTable::Cell& cell,
                                        std::size_t column) try {
  return head.find_number(cell.text, column, cell.line);
} catch (const InputError&) {
  return std::nullopt;  // The reader of the column reports the error.
}

}  // namespace

SummaryFinder::SummaryFinder(const PackedTable& table, RowKind kind) : table_(table) {
  const std::size_t rows = table.rows();
  if (rows < 2) return;
  const bool has_labels = std::max(table.columns(), table.head.header.cells.size()) > 1;
  std::vector<SummaryRow> edge;  // The first row, and the last few.
  std::array<std::size_t, 4> counts{};
  table.for_each_cell(0, [&](const PackedTable::Cell& cell) {
    const bool is_at_edge = cell.row == 0 || cell.row + kMostSummaryRows >= rows;
    ++counts[static_cast<std::size_t>(kind_of_label(cell.text))];
    if (is_at_edge) edge.push_back({cell.row, cell.line, has_labels ? std::string(cell.text) : ""});
    if (!is_at_edge && suspects_.size() < kMostSuspects && is_called_total(cell.text))
      suspects_.push_back({{cell.row, cell.line, std::string(cell.text)}, true, true});
  });
  const auto usual = static_cast<LabelKind>(std::ranges::max_element(counts) - counts.begin());
  const std::size_t alike = counts[static_cast<std::size_t>(usual)];
  const auto is_odd = [&](const SummaryRow& row) {
    const LabelKind own = kind_of_label(row.label);
    return has_labels && own != usual && usual != LabelKind::empty &&
           (own == LabelKind::empty || usual != LabelKind::word) && own != LabelKind::number;
  };
  // Labels set a pattern only if no row breaks it but at the edges.
  const bool has_pattern =
      alike >= kFewestRows &&
      alike + static_cast<std::size_t>(std::ranges::count_if(edge, is_odd)) == rows;

  const bool hints_are_usual = may_name_summary(edge[0].label) && may_name_summary(edge[1].label);
  bool is_in_last_block = true;
  for (auto row = edge.rbegin(); row != edge.rend(); ++row) {
    const bool is_total = is_called_total(row->label);
    const bool is_marked =
        is_total || (may_name_summary(row->label) && !hints_are_usual) || is_odd(*row);
    const bool is_last = row == edge.rbegin();
    is_in_last_block = is_in_last_block && is_marked && row->row > 0;
    const bool breaks_pattern = is_in_last_block && has_pattern && is_odd(*row);
    const bool is_telling =
        is_total || (kind == RowKind::values &&
                     (breaks_pattern || (is_in_last_block && is_called_mean(row->label))));
    const bool is_plain_last =
        is_last && (!has_labels || usual == LabelKind::word || could_be_number(row->label));
    if (is_total || is_in_last_block || (row->row == 0 && is_marked) || is_plain_last)
      suspects_.push_back({*row, is_marked, is_telling});
  }
  std::ranges::sort(suspects_, {}, [](const Suspect& each) { return each.place.row; });
}

bool SummaryFinder::sums_up(const Suspect& suspect, const std::vector<std::size_t>& columns) const {
  bool has_number = false;
  for (const std::size_t column : columns) {
    ColumnTotals others;
    std::optional<double> own;
    double step = 0;
    auto next = suspects_.begin();
    table_.for_each_cell(column, [&](const PackedTable::Cell& cell) {
      const auto value = number_or_nothing(table_.head, cell, column);
      const bool is_suspect = next != suspects_.end() && next->place.row == cell.row;
      if (cell.row == suspect.place.row && value) {
        own = value;
        const auto token = whole_token(cell.text, table_.head.styles[column]);
        step = token ? token->number.resolution : 0;
      } else if (value && !(is_suspect && next->is_marked && (next->is_telling || cell.row > 0))) {
        others.add(*value);
      }
      if (is_suspect) ++next;
    });
    // An extreme is always one of the rows, so it counts only for a row that is labelled as one.
    const std::string label = lower(suspect.place.label);
    if (label.find("min") == std::string::npos && label.find("max") == std::string::npos &&
        suspect.is_marked) {
      others.least = others.most = NAN;
    }
    if (own && !others.explain(*own, step, suspect.is_marked)) return false;
    has_number = has_number || (own && (others.count > 1 || suspect.is_telling));
  }
  return has_number;
}

std::vector<SummaryRow> SummaryFinder::find(const std::vector<std::size_t>& columns) const {
  std::vector<SummaryRow> found;
  for (const Suspect& suspect : suspects_) {
    // Where the first column counts the rows, a summary does not go on counting.
    const bool adds_up = (!could_be_number(suspect.place.label) || sums_up(suspect, {0})) &&
                         sums_up(suspect, columns);
    if (!adds_up && !suspect.is_telling) continue;
    found.push_back(suspect.place);
    found.back().is_certain = adds_up && suspect.is_telling;
  }
  return found;
}

std::vector<std::size_t> SummaryFinder::left_out(const std::vector<std::size_t>& columns,
                                                 SummaryRule rule, bool has_attribute) const {
  std::vector<std::size_t> rows;
  if (rule == SummaryRule::keep) return rows;
  for (const SummaryRow& summary : find(columns)) {
    rows.push_back(summary.row);
    if (summary.is_certain || rule == SummaryRule::skip) continue;
    throw InputError(
        {table_.head.file, summary.line},
        fmt::format(
            "{} looks like a total or an average of the others; {}",
            summary.label.empty() ? "this row" : "the row \"" + excerpt(summary.label) + '"',
            has_attribute ? "leave it out with summary=\"skip\", or count it with summary=\"keep\""
                          : "remove it, or move it among the other rows if it is data"));
  }
  return rows;
}

void remove_summary_rows(Table& table, RowKind kind, SummaryRule rule, bool has_attribute) {
  const PackedTable packed(table);
  std::vector<std::size_t> columns(table.styles.size());
  std::iota(columns.begin(), columns.end(), 0);
  std::vector<std::size_t> rows =
      SummaryFinder(packed, kind).left_out(columns, rule, has_attribute);
  std::ranges::reverse(rows);
  for (const std::size_t row : rows)
    table.rows.erase(table.rows.begin() + static_cast<std::ptrdiff_t>(row));
}

}  // namespace ballast::text
