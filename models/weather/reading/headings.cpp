#include "ballast/models/weather/reading/headings.h"

#include <algorithm>
#include <array>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/models/weather/clock/timestamp.h"
#include "ballast/models/weather/reading/hourly.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/summary_rows.h"
#include "ballast/text/tables/table_layout.h"

namespace ballast::models {
namespace {

constexpr std::size_t kMostPreambleLines = 200;
constexpr std::array<std::string_view, 34> kUnitSuffixes{
    "w",    "kw",    "mw",     "gw",        "wh",     "kwh",       "mwh",  "gwh",   "kj",
    "mj",   "gj",    "btu",    "kva",       "wm2",    "kwm2",      "whm2", "kwhm2", "jm2",
    "mjm2", "jcm2",  "c",      "degc",      "k",      "f",         "degf", "ms",    "kmh",
    "mph",  "knots", "eurmwh", "eurpermwh", "eurkwh", "eurperkwh", "ctkwh"};

/// Where the unit starts in "GHI (W/m²)" or "load_kw". PVGIS's "G(h)" has none.
std::size_t unit_start(std::string_view heading) {
  for (std::size_t at = heading.find_first_of("(["); at != std::string_view::npos;
       at = heading.find_first_of("([", at + 1)) {
    const std::string_view inside = heading.substr(at, 3);
    if (at > 2 || (inside != "(h)" && inside != "(i)" && inside != "(n)")) return at;
  }
  for (std::size_t at = heading.find_first_of("_ /"); at != std::string_view::npos;
       at = heading.find_first_of("_ /", at + 1)) {
    if (std::ranges::count(kUnitSuffixes, letters_and_digits(heading.substr(at))) > 0)
      return heading.substr(0, at).ends_with(" in") ? at - 3 : at;
  }
  return heading.size();
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<text::Record> records = text::split_records(line, separator, 1);
  return records.empty() ? std::vector<std::string>{} : std::move(records[0].cells);
}

/// A legend, a credit or a row of totals.
bool is_footnote(const text::Record& row) {
  const std::string word = heading_name(row.cells[0]);
  if (word == "total" || word == "sum" || word == "mean" || word == "average" || word == "year")
    return true;
  const auto is_data = [](const std::string& cell) {
    return text::could_be_number(cell) || parse_timestamp(cell);
  };
  return std::ranges::none_of(row.cells, is_data) &&
         !std::ranges::all_of(row.cells, is_missing_mark);
}

std::optional<double> stated_in_line(std::string_view line, std::string_view key) {
  const std::string lowered = text::lower(line);
  for (std::size_t at = lowered.find(key); at != std::string::npos;
       at = lowered.find(key, at + 1)) {
    std::size_t end = at + key.size();
    if (at > 0 && text::is_word_character(line[at - 1])) continue;
    if (const std::size_t next = line.find_first_not_of(' ', end);
        next != std::string_view::npos && line[next] == '(')
      end = line.find(')', next);
    end = line.find_first_not_of(") :=,;\t\"", end);
    if (end == std::string_view::npos) continue;
    if (lowered.compare(end, 3, "utc") == 0 || lowered.compare(end, 3, "gmt") == 0) end += 3;
    std::string value(line.substr(end, line.find_first_not_of("+-0123456789.,", end) - end));
    while (value.ends_with(',')) value.pop_back();
    const auto number = bare_number(value);
    if (!number) continue;
    const std::vector<std::string_view> rest = text::words(line.substr(end + value.size()));
    const std::string side = rest.empty() ? "" : letters_and_digits(rest[0]);
    return side == "s" || side == "w" ? -*number : *number;
  }
  return std::nullopt;
}

}  // namespace

std::string letters_and_digits(std::string_view text) {
  std::string kept;
  for (const char c : text::lower(text::replace_all(text, "²", "2"))) {
    if (text::is_letter(c) || text::is_digit(c)) kept += c;
  }
  return kept;
}

std::string_view unit_text(std::string_view heading) {
  std::string_view unit = heading.substr(unit_start(heading));
  if (unit.starts_with(" in ")) unit.remove_prefix(3);
  return unit.substr(std::min(unit.find_first_not_of("_ /"), unit.size()));
}

std::string heading_name(std::string_view heading) {
  return letters_and_digits(heading.substr(0, unit_start(heading)));
}

std::string column_unit(const text::Table& table, std::size_t column) {
  if (column < table.units.size() && !table.units[column].empty())
    return letters_and_digits(table.units[column]);
  if (column >= table.header.cells.size()) return "";
  const std::string_view heading = table.header.cells[column];
  return letters_and_digits(heading.substr(unit_start(heading)));
}

std::optional<std::size_t> find_aliased(const text::Table& table, Aliases aliases) {
  std::vector<std::string> names;
  names.reserve(table.header.cells.size());
  for (const std::string& cell : table.header.cells) names.push_back(heading_name(cell));
  for (const std::string_view alias : aliases) {
    const auto column = text::position_of(names, alias);
    if (!column) continue;
    if (std::ranges::count(table.header.cells, table.header.cells[*column]) > 1) {
      throw InputError(table.place(table.header),
                       "two columns are named \"" + table.header.cells[*column] + "\"; rename one");
    }
    return column;
  }
  return std::nullopt;
}

Sheet parse_sheet(std::string_view text, const std::string& file,
                  const std::vector<std::string_view>& known, text::TableOptions options) {
  options.headings.clear();
  std::size_t header_start = 0;
  std::size_t header_width = 0;
  std::string_view rest = text;
  for (std::size_t line = 0; line < kMostPreambleLines && !rest.empty(); ++line) {
    const std::size_t start = text.size() - rest.size();
    const std::string_view row = text::take_line(rest);
    if (std::ranges::none_of(row, text::is_letter)) continue;
    for (const char separator : {',', ';', '\t', '|', text::kAnyBlanks}) {
      if (options.separator != 0 && separator != options.separator) continue;
      // Blanks are a part of the headings that another separator has found.
      if (separator == text::kAnyBlanks && start == header_start && header_width > 1) continue;
      std::vector<std::string> cells = cells_of(row, separator);
      const std::size_t width = cells.size();
      if (std::ranges::any_of(cells, text::could_be_number)) continue;
      // The words of a title are not headings: between blanks, most cells must be known.
      const std::size_t least = separator == text::kAnyBlanks ? cells.size() / 2 + 1 : 1;
      std::erase_if(cells, [&](const std::string& cell) {
        return std::ranges::count(known, heading_name(cell)) == 0;
      });
      if (cells.size() < std::max(least, options.headings.size())) continue;
      // Under the wrong separator, a whole line can pass for its first heading and a long unit.
      if (cells.size() == options.headings.size() && start == header_start && width <= header_width)
        continue;
      header_width = width;
      options.headings = std::move(cells);
      header_start = start;
    }
  }
  Sheet sheet{.preamble = std::string(text.substr(0, header_start))};
  options.first_line = text::line_at(text, header_start);
  sheet.table = text::parse_table(text.substr(header_start), file, options);
  for (const text::Record& record : sheet.table.preamble)
    sheet.preamble += text::join(record.cells, ";") + '\n';
  std::vector<text::Record>& rows = sheet.table.rows;
  while (!rows.empty() && is_footnote(rows.back())) rows.pop_back();
  if (rows.empty()) throw InputError({file}, "it holds no rows of data");
  // Where rows have dates, a row without one must be a summary.
  const bool has_dates = !rows[0].cells.empty() && !text::could_be_number(rows[0].cells[0]) &&
                         parse_timestamp(rows[0].cells[0]);
  if (has_dates || rows.size() % kHoursPerDay != 0)
    text::remove_summary_rows(sheet.table, text::RowKind::values, text::SummaryRule::skip);
  return sheet;
}

std::pair<std::string, text::TableOptions> read_sheet_text(
    const std::filesystem::path& path, const std::vector<std::string_view>& known) {
  text::TableOptions options{.headings = {known.begin(), known.end()}};
  std::string text = text::table_text(text::read_bytes(path), path.string(), options);
  return {std::move(text), std::move(options)};
}

std::optional<double> bare_number(std::string_view text) {
  return text::parse_number(text::replace_all(text, ",", "."));
}

std::optional<std::string> cell_under(std::string_view preamble, std::string_view key) {
  const std::vector<std::string_view> lines = text::lines(preamble);
  for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
    for (const char separator : {',', ';', '\t', '|'}) {
      const std::vector<std::string> names = cells_of(lines[i], separator);
      const std::vector<std::string> values = cells_of(lines[i + 1], separator);
      for (std::size_t cell = 0; cell < std::min(names.size(), values.size()); ++cell) {
        if (text::equal_ignoring_case(names[cell], key)) return values[cell];
      }
    }
  }
  return std::nullopt;
}

std::optional<double> stated_number(std::string_view preamble, Aliases keys) {
  for (const std::string_view key : keys) {
    for (const std::string_view line : text::lines(preamble)) {
      if (const auto number = stated_in_line(line, key)) return number;
    }
    if (const auto cell = cell_under(preamble, key)) return bare_number(*cell);
  }
  return std::nullopt;
}

}  // namespace ballast::models
