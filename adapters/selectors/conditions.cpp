#include "ballast/adapters/selectors/conditions.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ballast/adapters/selectors/columns.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/numbers/missing.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/structure/tree_path.h"

namespace ballast::adapters {
namespace {

/// Where one of `marks` first stands outside quotes. A quote opens only at the start of a word.
std::size_t find_unquoted(std::string_view text, std::string_view marks) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (marks.find(text[at]) != std::string_view::npos) return at;
    if ((text[at] == '\'' || text[at] == '"') &&
        (at == 0 || !text::is_word_character(text[at - 1]))) {
      if (const auto close = text.find(text[at], at + 1); close != std::string_view::npos)
        at = close;
    }
  }
  return std::string_view::npos;
}

std::vector<std::string_view> split_unquoted(std::string_view text, std::string_view mark) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = 0; at != std::string_view::npos; text.remove_prefix(at + 1)) {
    at = find_unquoted(text, mark);
    pieces.push_back(text::trim(text.substr(0, at)));
  }
  return pieces;
}

std::string without_quotes(std::string_view text) {
  text = text::trim(text);
  const bool is_quoted =
      text.size() > 1 && text.find_first_of("'\"") == 0 && text.back() == text[0];
  return std::string(is_quoted ? text.substr(1, text.size() - 2) : text);
}

/// In lower case, and without blanks or a full stop.
std::string rough_spelling(std::string_view cell) {
  std::string letters = text::lower(cell);
  std::erase_if(letters, text::is_space);
  if (letters.ends_with('.')) letters.pop_back();
  return letters;
}

/// Names a cell that a condition left out, although it looks like one of the wanted values.
std::optional<std::string> note_of_look_alike(const std::string& condition,
                                              const std::vector<std::string>& wanted,
                                              const std::vector<std::string>& left_out) {
  std::optional<std::string> note;
  for (const std::string& value : wanted) {
    const auto alike = std::ranges::find(left_out, rough_spelling(value), rough_spelling);
    if (alike == left_out.end()) continue;
    note = fmt::format("{} leaves out the rows with \"{}\"; to pick them too, write {}|{}",
                       condition, *alike, value, *alike);
  }
  return note;
}

}  // namespace

Conditions::Conditions(const study::Element& element) {
  static constexpr std::array<std::string_view, 6> kSigns{"!=", "<=", ">=", "=", "<", ">"};
  if (!element.has("where")) return;
  const std::string list = element.text("where");
  if (list.find("{{") != std::string::npos)
    element.fail("where cannot hold a placeholder; it picks the same rows in every run", "where");
  for (const std::string_view written : split_unquoted(list, ",")) {
    std::size_t at = find_unquoted(written, "=<>");
    if (at == std::string_view::npos || at == 0) {
      element.fail(fmt::format("\"{}\" is not a condition; write where=\"carrier=wind, "
                               "year>=2030\", and put a value with a comma in single quotes",
                               written),
                   "where");
    }
    if (written.substr(at - 1, 2) == "!=") --at;
    const auto* sign = std::ranges::find_if(
        kSigns, [&](std::string_view each) { return written.substr(at).starts_with(each); });
    Condition condition{std::string(written), without_quotes(written.substr(0, at)),
                        static_cast<Test>(sign - kSigns.begin())};
    at += written.substr(at).starts_with("==") ? 2 : sign->size();
    for (const std::string_view value : split_unquoted(written.substr(at), "|")) {
      condition.values.push_back(without_quotes(value));
      condition.numbers.push_back(text::parse_number(value, {.decimal = '.'}));
    }
    if (condition.test != Test::equals && condition.test != Test::differs &&
        (condition.values.size() > 1 ||
         !(condition.numbers[0] || text::parse_date(condition.values[0])))) {
      element.fail(
          fmt::format("in \"{}\", {} needs a number, or a date such as 2030-01-31", written, *sign),
          "where");
    }
    all_.push_back(std::move(condition));
  }
}

std::vector<std::string> Conditions::headings() const {
  std::vector<std::string> names;
  names.reserve(all_.size());
  for (const Condition& condition : all_) names.push_back(condition.heading);
  return names;
}

bool Conditions::Condition::holds(const text::Table& head, std::size_t column,
                                  const text::PackedTable::Cell& cell) const {
  if (test == Test::equals || test == Test::differs) {
    bool is_equal = false;
    for (std::size_t i = 0; i < values.size() && !is_equal; ++i) {
      is_equal = text::fits_pattern(cell.text, values[i]) ||
                 (numbers[i] && head.find_number(cell.text, column, cell.line) == numbers[i]);
    }
    return is_equal == (test == Test::equals);
  }
  if (cell.text.empty() || text::marks_missing(cell.text)) return false;
  const std::optional<double>& bound = numbers[0];
  auto date = bound ? std::nullopt : text::parse_date(cell.text);
  if (!bound && !date) {
    throw InputError({head.file, cell.line},
                     fmt::format("{} needs dates such as 2030-01-31, but this row has \"{}\"",
                                 written, text::excerpt(cell.text)));
  }
  // A bound with no time of day is a whole day.
  constexpr double kDay = 86400;
  if (date && values[0].find(':') == std::string::npos) date = kDay * std::floor(*date / kDay);
  const double above = bound ? head.number(cell.text, column, cell.line) - *bound
                             : date.value_or(0) - text::parse_date(values[0]).value_or(0);
  return test == Test::below      ? above < 0
         : test == Test::at_most  ? above <= 0
         : test == Test::at_least ? above >= 0
                                  : above > 0;
}

Conditions::Rows Conditions::apply(const text::PackedTable& table) const {
  constexpr std::size_t kMostValuesOffered = 2000;
  Rows rows{std::vector<bool>(table.rows(), true)};
  if (table.rows() == 0) rows.problem = "the table has no rows";
  if (table.rows() == 0 && table.head.header.cells.empty()) return rows;
  std::vector<std::string> earlier;
  for (const Condition& condition : all_) {
    const std::size_t column = column_named(table, condition.heading);
    if (!rows.problem.empty()) continue;
    std::vector<std::string> seen;
    table.for_each_cell(column, [&](const text::PackedTable::Cell& cell) {
      if (!rows.picked[cell.row] || condition.holds(table.head, column, cell)) return;
      rows.picked[cell.row] = false;
      if (seen.size() < kMostValuesOffered && (seen.empty() || seen.back() != cell.text))
        seen.emplace_back(cell.text);
    });
    if (condition.test == Test::equals) {
      if (const auto note = note_of_look_alike(condition.written, condition.values, seen))
        rows.warning = located({table.head.file}, *note);
    }
    if (std::ranges::count(rows.picked, true) == 0) {
      const bool is_name = condition.test == Test::equals && !condition.numbers[0];
      rows.problem = fmt::format(
          "no row {}has {}{}", earlier.empty() ? "" : "with " + text::join(earlier) + " ",
          condition.written,
          is_name ? text::did_you_mean(condition.values[0], seen) : text::choose_from(seen));
    }
    earlier.push_back(condition.written);
  }
  return rows;
}

}  // namespace ballast::adapters
