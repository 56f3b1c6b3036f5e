#include "ballast/text/tables/table_layout.h"

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <tuple>

#include "ballast/text/numbers/missing.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

/// Enough records to see a layout under any title; wanted headings are searched for further down.
constexpr std::size_t kLayoutSample = 200;
/// Lines further down that hold a wanted heading, and are tried as the header.
constexpr std::size_t kMostLaterLines = 50;

bool holds_number(const Record& record) {
  return std::any_of(record.cells.begin(), record.cells.end(), could_be_number);
}

/// The width that most rows of data from `first` on have, and how many have it.
std::pair<std::size_t, std::size_t> usual_width(const std::vector<Record>& records,
                                                std::size_t first) {
  std::map<std::size_t, std::size_t> numeric, any;
  for (std::size_t i = first; i < records.size(); ++i) {
    if (is_decoration(records[i])) continue;
    ++any[records[i].cells.size()];
    if (holds_number(records[i])) ++numeric[records[i].cells.size()];
  }
  std::pair<std::size_t, std::size_t> best{0, 0};
  for (const auto& [width, count] : numeric.empty() ? any : numeric) {
    if (count >= best.second) best = {width, count};
  }
  return best;
}

std::size_t count_headings(const Record& record, const std::vector<std::string>& headings) {
  return std::count_if(record.cells.begin(), record.cells.end(), [&](const std::string& cell) {
    const std::string_view name =
        cell.empty() || is_digit(cell[0]) ? cell : split_heading(cell).name;
    return std::any_of(headings.begin(), headings.end(), [&](const std::string& heading) {
      return equal_ignoring_case(cell, heading) || equal_ignoring_case(name, heading);
    });
  });
}

/// The last full row of text above the first row of data.
std::optional<std::size_t> header_by_shape(const std::vector<Record>& records) {
  const std::size_t width = usual_width(records, 0).first;
  const bool any_number = std::any_of(records.begin(), records.end(), holds_number);
  std::optional<std::size_t> header;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Record& record = records[i];
    if (record.cells.size() < width) continue;
    if (is_decoration(record) && (header || !record.cells[0].starts_with('#'))) continue;
    if (holds_number(record) && !is_decoration(record)) {
      // Metadata such as "Latitude,50.8" can appear above a header that is as wide.
      const bool header_follows =
          !header && i + 2 < records.size() && i < 30 && !could_be_number(record.cells[0]);
      if (!header_follows) break;
      continue;
    }
    const bool is_data = !is_decoration(record) && (header || width == 1) &&
                         std::any_of(record.cells.begin(), record.cells.end(), is_bad_value);
    if (is_data && any_number) break;
    if (!header || !is_row_of_units(record)) header = i;
    if (!any_number) break;
  }
  return header;
}

/// Whether the header and the rows under it have a separator equally often. Blanks are then part of
/// the cells, as in "price (EUR),demand (kWh)".
bool shares_a_separator(std::span<const Record> records) {
  const auto count_in = [](const Record& record, char separator) {
    std::ptrdiff_t count = 0;
    for (const std::string& cell : record.cells) count += std::ranges::count(cell, separator);
    return count;
  };
  records = records.first(std::min<std::size_t>(records.size(), 4));
  return records.size() > 1 && std::ranges::any_of(std::string_view(",;|"), [&](char separator) {
           const std::ptrdiff_t in_header = count_in(records[0], separator);
           return in_header > 0 && std::ranges::all_of(records, [&](const Record& record) {
                    return count_in(record, separator) == in_header;
                  });
         });
}

struct LayoutTrial {
  TableLayout layout;
  std::size_t headings_found = 0;
  bool header_fits = false;
  bool rows_agree = false;
  std::size_t width = 0;

  auto merit() const {
    return std::tuple(headings_found, rows_agree && header_fits && width > 1, header_fits);
  }
};

LayoutTrial try_separator(std::string_view text, char separator, const TableOptions& options) {
  std::vector<Record> records = split_records(text, separator, kLayoutSample);
  if (separator == kAnyBlanks) {
    for (Record& record : records) join_dates(record, 0);
  }
  LayoutTrial trial{.layout = {.separator = separator}};
  auto& header = trial.layout.header;
  std::pair<std::size_t, std::size_t> best{0, 0};
  for (std::size_t i = 0; i < records.size() && !options.headings.empty(); ++i) {
    // Among rows with equally many headings, a title or a "name: value" line is narrower than the
    // header.
    const std::pair merit(count_headings(records[i], options.headings),
                          holds_number(records[i]) ? 0 : records[i].cells.size());
    if (merit.first > 0 && merit > best) std::tie(best, header) = std::pair(merit, i);
  }
  trial.headings_found = best.first;
  if (!header) header = header_by_shape(records);
  const std::size_t first = header ? *header + 1 : 0;
  const auto [width, count] = usual_width(records, first);
  const bool numeric = std::any_of(records.begin() + first, records.end(), holds_number);
  const bool all_numeric = std::all_of(records.begin(), records.end(), [](const Record& record) {
    return is_decoration(record) || holds_number(record);
  });
  trial.width = width;
  trial.rows_agree = 2 * count >= records.size() - first || (numeric && trial.headings_found > 0);
  trial.header_fits = header ? records[*header].cells.size() >= width : all_numeric;
  if (!numeric && separator == kAnyBlanks) trial.rows_agree = false;
  if (splits_on_blanks(separator) && header &&
      shares_a_separator(std::span(records).subspan(*header)))
    return {.layout = trial.layout};
  return trial;
}

LayoutTrial try_separators(std::string_view text, const std::string& separators,
                           const TableOptions& options) {
  LayoutTrial best = try_separator(text, separators[0], options);
  for (const char separator : separators.substr(1)) {
    const LayoutTrial trial = try_separator(text, separator, options);
    if (trial.merit() > best.merit()) best = trial;
  }
  return best;
}

std::size_t records_before(std::string_view text, std::size_t offset, char separator) {
  RecordScanner scanner(text.substr(0, offset), separator);
  std::size_t count = 0;
  for (Record record; scanner.next(record);) ++count;
  return count;
}

/// Looks for the header at the lines that hold the text of a wanted heading.
std::optional<TableLayout> find_later_header(std::string_view text, const std::string& separators,
                                             const TableOptions& options) {
  LayoutTrial best;
  std::size_t best_start = 0;
  for (std::size_t tried = 0, from = 0; tried < kMostLaterLines; ++tried) {
    std::size_t at = std::string_view::npos;
    for (const std::string& heading : options.headings) at = std::min(at, text.find(heading, from));
    if (at == std::string_view::npos) break;
    const std::size_t start = text.find_last_of("\r\n", at) + 1;
    const LayoutTrial trial = try_separators(text.substr(start), separators, options);
    if (trial.merit() > best.merit()) std::tie(best, best_start) = std::pair(trial, start);
    if (best.headings_found > 0 && best.header_fits && best.rows_agree) break;
    from = text.find_first_of("\r\n", at + 1);
  }
  if (best.headings_found == 0 || !best.layout.header) return std::nullopt;
  *best.layout.header += records_before(text, best_start, best.layout.separator);
  return best.layout;
}

bool is_date(std::string_view cell) {
  return cell.size() >= 5 && is_digit(cell[0]) && is_digit(cell.back()) &&
         cell.find_first_of("-/.") != std::string_view::npos && !whole_number(cell);
}

bool is_time_of_day(std::string_view cell) {
  return cell.size() >= 4 && is_digit(cell[0]) && (cell[1] == ':' || cell[2] == ':');
}

}  // namespace

bool could_be_number(std::string_view cell) {
  if (whole_number(cell) || whole_number(cell, {',', ' '})) return true;
  if (std::none_of(cell.begin(), cell.end(), is_digit)) return false;
  return token_value(cell, {'.', ',', NumberStyle::Brackets::ignored}) ||
         token_value(cell, {',', '.', NumberStyle::Brackets::ignored});
}

bool is_month(std::string_view cell) {
  static constexpr std::array<std::string_view, 20> kStarts{
      "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct",
      "nov", "dec", "mrz", "mai", "maj", "mei", "okt", "dez", "des", "dic"};
  return std::ranges::count(kStarts, lower(cell.substr(0, 3))) > 0;
}

void join_dates(Record& record, std::size_t width) {
  std::vector<std::string>& cells = record.cells;
  for (std::size_t i = 0; i + 1 < cells.size() && cells.size() > width; ++i) {
    const auto join_next = [&] {
      cells[i] += ' ' + cells[i + 1];
      cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(i) + 1);
    };
    const bool is_stamp = is_time_of_day(cells[i + 1]) && is_date(cells[i]);
    if (is_stamp) join_next();
    if ((is_stamp || is_time_of_day(cells[i])) && i + 1 < cells.size() && cells.size() > width &&
        (cells[i + 1] == "AM" || cells[i + 1] == "PM" || cells[i + 1] == "UTC"))
      join_next();
  }
}

bool is_decoration(const Record& record) {
  const std::string& first = record.cells[0];
  if (first == "#" || first.starts_with("# ") || first.starts_with("##") ||
      first.starts_with("```"))
    return true;
  return first.size() >= 3 && std::all_of(record.cells.begin(), record.cells.end(), [](auto& cell) {
           return cell.find_first_not_of("-=_+|: ") == std::string::npos;
         });
}

bool is_row_of_units(const Record& record) {
  static constexpr std::array kUnits{"-",    "%",   "h",   "s",    "w",     "kw",  "mw", "gw",
                                     "wh",   "kwh", "mwh", "gwh",  "eur",   "usd", "kg", "t",
                                     "degc", "c",   "k",   "m",    "v",     "a",   "pa", "bar",
                                     "min",  "j",   "utc", "unit", "units", "$",   "€",  "£"};
  return std::all_of(record.cells.begin(), record.cells.end(), [](const std::string& cell) {
    if (is_bad_value(cell) || could_be_number(cell)) return false;
    return cell.empty() || parse_unit(cell) || cell[0] == '(' || cell[0] == '[' ||
           cell.starts_with("°") ||
           (cell.size() <= 10 && cell.find('/') != std::string::npos && !is_digit(cell[0])) ||
           std::find(kUnits.begin(), kUnits.end(), lower(cell)) != kUnits.end();
  });
}

TableLayout detect_layout(std::string_view text, const TableOptions& options) {
  std::string separators{'\t', ';', '|', ','};
  std::erase_if(separators, [&](char mark) { return text.find(mark) == std::string_view::npos; });
  separators += {kWideBlanks, kAnyBlanks, kNoSeparator};
  if (options.separator != 0) separators = options.separator;
  const LayoutTrial top = try_separators(text, separators, options);
  if (top.headings_found > 0) return top.layout;
  return find_later_header(text, separators, options).value_or(top.layout);
}

}  // namespace ballast::text
