#include "ballast/text/table_layout.h"

#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

/// Enough records to see a layout under any title; wanted headings are sought further down.
constexpr std::size_t kLayoutSample = 200;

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
    return std::any_of(headings.begin(), headings.end(), [&](const std::string& heading) {
      return equal_ignoring_case(cell, heading);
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
      // Metadata such as "Latitude,50.8" can stand above a header that is as wide.
      const bool header_follows =
          !header && i + 2 < records.size() && i < 30 && !could_be_number(record.cells[0]);
      if (!header_follows) break;
      continue;
    }
    if (!header || !is_row_of_units(record)) header = i;
    if (!any_number) break;
  }
  return header;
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

LayoutTrial try_separator(std::string_view text, char separator, const TableOptions& options,
                          std::size_t sample) {
  const std::vector<Record> records = split_records(text, separator, sample);
  LayoutTrial trial{.layout = {.separator = separator}};
  auto& header = trial.layout.header;
  std::pair<std::size_t, std::size_t> best{0, 0};
  for (std::size_t i = 0; i < records.size() && !options.headings.empty(); ++i) {
    // Of rows with as many headings, a title or a "name: value" line is narrower than the header.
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
  return trial;
}

}  // namespace

bool could_be_number(std::string_view cell) {
  return whole_number(cell).has_value() || whole_number(cell, {',', ' '}).has_value();
}

bool is_decoration(const Record& record) {
  const std::string& first = record.cells[0];
  if (first == "#" || first.starts_with("# ") || first.starts_with("##")) return true;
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
    return cell.empty() || cell[0] == '(' || cell[0] == '[' || cell.starts_with("°") ||
           (cell.size() <= 10 && cell.find('/') != std::string::npos && !is_digit(cell[0])) ||
           std::find(kUnits.begin(), kUnits.end(), lower(cell)) != kUnits.end();
  });
}

TableLayout detect_layout(std::string_view text, const TableOptions& options) {
  std::string candidates{'\t', ';', '|', ',', kWideBlanks, kAnyBlanks, kNoSeparator};
  std::optional<LayoutTrial> best;
  for (const std::size_t sample : {kLayoutSample, SIZE_MAX}) {
    for (const char separator : candidates) {
      const bool literal = !is_space(separator) || separator == '\t';
      if (literal && text.find(separator) == std::string_view::npos) continue;
      const LayoutTrial trial = try_separator(text, separator, options, sample);
      if (!best || trial.merit() > best->merit()) best = trial;
    }
    const auto lines_in_text = static_cast<std::size_t>(line_at(text.substr(0, 1 << 16), SIZE_MAX));
    if (best->headings_found > 0 || options.headings.empty() || lines_in_text < kLayoutSample)
      break;
    if (std::none_of(
            options.headings.begin(), options.headings.end(),
            [&](const std::string& name) { return text.find(name) != std::string_view::npos; })) {
      break;
    }
  }
  return best->layout;
}

}  // namespace ballast::text
