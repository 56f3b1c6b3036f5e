#include "ballast/text/workbooks/book.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "ballast/text/error.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/archive.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::text {
namespace {

using Shown = Book::Shown;

constexpr std::size_t kLargestSheetBytes = 1'000'000'000;

bool is_named(std::string_view name, std::string_view wanted) {
  return name.substr(name.find(':') + 1) == wanted;
}

/// A string, which may be in several runs of different fonts.
std::string string_in(pugi::xml_node item) {
  std::string text = child_named(item, "t").child_value();
  for (const pugi::xml_node run : children_named(item, "r"))
    text += child_named(run, "t").child_value();
  return replace_all(text, "_x000D_", "");
}

std::string quoted_cell(std::string text) {
  std::replace_if(text.begin(), text.end(), is_space, ' ');
  if (text.find_first_of(",\"") == std::string::npos) return text;
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

Shown shown_by(unsigned id, std::string_view code) {
  if (code.empty()) {
    if ((id >= 18 && id <= 21) || id == 45 || id == 47) return Shown::time_of_day;
    return (id >= 14 && id <= 17) || id == 22 ? Shown::date : Shown::number;
  }
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += lower(code.substr(at, 1));
    }
  }
  if (letters.find_first_of("dy") != std::string::npos || letters == "mmm") return Shown::date;
  return letters.find('h') != std::string::npos ? Shown::time_of_day : Shown::number;
}

/// Counted from 0, from a reference such as "AB12".
std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (std::size_t at = 0; at < std::min<std::size_t>(reference.size(), 4); ++at) {
    if (!is_letter(reference[at])) break;
    column = 26 * column + static_cast<std::size_t>(reference[at] & 0x1F);
  }
  return column - 1;
}

/// Letters and digits alone, so that "Wind speed (m/s)" is found as "windspeed".
std::string heading_key(std::string_view cell) {
  std::string key = lower(cell.substr(0, cell.find_first_of("([")));
  std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c) && (c & 0x80) == 0; });
  return key;
}

std::size_t headings_in(std::string_view csv, const std::vector<std::string>& headings) {
  constexpr std::size_t kTopBytes = 1 << 16;
  std::vector<std::string> keys;
  for (const std::string_view line : lines(csv.substr(0, kTopBytes))) {
    for (const std::string_view cell : split(line, ',')) keys.push_back(heading_key(cell));
  }
  return std::count_if(headings.begin(), headings.end(), [&](const std::string& heading) {
    return position_of(keys, heading_key(heading)).has_value();
  });
}

}  // namespace

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent) {
    if (is_named(child.name(), name)) found.push_back(child);
  }
  return found;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return is_named(child.name(), name); });
}

Book::Book(std::string_view bytes, std::string file) : bytes_(bytes), file_(std::move(file)) {
  pugi::xml_document book;
  if (!load(kBookPart, book)) {
    throw InputError({file_},
                     "this archive is not an xlsx workbook; save the table as xlsx or CSV");
  }
  counts_from_1904_ = child_named(book.first_child(), "workbookPr").attribute("date1904").as_bool();
  const std::map<std::string, std::string> parts = read_relations();
  for (const pugi::xml_node sheet : child_named(book.first_child(), "sheets")) {
    const auto part = parts.find(
        sheet.find_attribute([](auto each) { return is_named(each.name(), "id"); }).value());
    if (part == parts.end()) continue;
    sheets_.push_back(
        {sheet.attribute("name").value(), part->second,
         std::string_view(sheet.attribute("state").as_string("visible")) != "visible"});
  }
  if (pugi::xml_document shared; load("xl/sharedStrings.xml", shared)) {
    for (const pugi::xml_node item : children_named(shared.first_child(), "si"))
      strings_.push_back(string_in(item));
  }
  for (const pugi::xml_node name : child_named(book.first_child(), "definedNames"))
    names_.push_back({name.attribute("name").value(), name.child_value()});
  read_styles();
}

void Book::refuse() const {
  throw InputError({file_}, "the workbook is damaged; open it in a spreadsheet and save it again");
}

bool Book::load(const std::string& part, pugi::xml_document& into) const {
  const auto xml = unzip(bytes_, part, file_);
  if (!xml) return false;
  if (!into.load_buffer(xml->data(), xml->size(),
                        pugi::parse_default | pugi::parse_ws_pcdata_single))
    refuse();
  return true;
}

std::map<std::string, std::string> Book::read_relations() const {
  pugi::xml_document relations;
  if (!load("xl/_rels/workbook.xml.rels", relations)) refuse();
  std::map<std::string, std::string> parts;
  for (const pugi::xml_node each : relations.first_child()) {
    const std::string target = each.attribute("Target").value();
    parts[each.attribute("Id").value()] =
        target.starts_with('/') ? target.substr(1) : "xl/" + target;
  }
  return parts;
}

void Book::read_styles() {
  pugi::xml_document styles;
  if (!load("xl/styles.xml", styles)) return;
  std::map<unsigned, std::string> codes;
  for (const pugi::xml_node format : child_named(styles.first_child(), "numFmts"))
    codes[format.attribute("numFmtId").as_uint()] = format.attribute("formatCode").value();
  for (const pugi::xml_node style : child_named(styles.first_child(), "cellXfs")) {
    const unsigned id = style.attribute("numFmtId").as_uint();
    styles_.push_back(shown_by(id, codes[id]));
  }
}

std::string Book::date_text(double days, Shown shown) const {
  using namespace std::chrono;
  const sys_days origin = counts_from_1904_ ? 1904y / January / 1 : 1899y / December / 30;
  const sys_seconds moment = origin + seconds(std::llround(days * 86400));
  const bool only_time = shown == Shown::time_of_day && days <= 1;
  const sys_days day = only_time ? origin : floor<std::chrono::days>(moment);
  const hh_mm_ss clock(moment - day);
  std::string time = fmt::format("{:02}:{:02}:{:02}", clock.hours().count(),
                                 clock.minutes().count(), clock.seconds().count());
  if (only_time) return time;
  const year_month_day date(day);
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     moment == day ? "" : " " + time);
}

std::string Book::cell_text(pugi::xml_node cell) const {
  constexpr double kLastDay = 2'958'465;  // 31 December 9999
  const std::string_view type = cell.attribute("t").as_string("n");
  if (type == "inlineStr") return string_in(child_named(cell, "is"));
  const pugi::xml_text value = child_named(cell, "v").text();
  if (value.empty()) return type != "str" && !child_named(cell, "f").empty() ? kNotCalculated : "";
  if (type == "s") {
    if (value.as_ullong() >= strings_.size()) refuse();
    return strings_[value.as_ullong()];
  }
  if (type == "b") return value.as_bool() ? "TRUE" : "FALSE";
  const auto number = type == "n" ? parse_number(value.get()) : std::nullopt;
  if (!number) return value.get();
  const std::size_t style = cell.attribute("s").as_ullong();
  const Shown shown = style < styles_.size() ? styles_[style] : Shown::number;
  return shown == Shown::number || *number < 0 || *number > kLastDay ? format_number(*number)
                                                                     : date_text(*number, shown);
}

std::vector<Book::Cell> Book::load_cells(std::size_t sheet, pugi::xml_document& into) const {
  if (!load(sheets_[sheet].part, into)) refuse();
  std::vector<Cell> cells;
  std::size_t last_row = 0;
  for (const pugi::xml_node row : child_named(into.first_child(), "sheetData")) {
    const std::size_t number = row.attribute("r").as_ullong(last_row + 1);
    if (number <= last_row || number > kMostSheetRows) refuse();
    last_row = number;
    std::size_t next = 0;
    for (const pugi::xml_node cell : children_named(row, "c")) {
      const pugi::xml_attribute reference = cell.attribute("r");
      const std::size_t column = reference.empty() ? next : column_of(reference.value());
      if (column < next || column >= kMostSheetColumns) refuse();
      next = column + 1;
      cells.push_back({number, column, cell});
    }
  }
  return cells;
}

std::string Book::csv(std::size_t sheet) const {
  pugi::xml_document content;
  std::string lines;
  std::size_t row = 1;
  std::size_t commas = 0;
  for (const Cell& cell : load_cells(sheet, content)) {
    const std::string text = quoted_cell(cell_text(cell.node));
    if (text.empty()) continue;
    if (cell.row > row) commas = 0;
    lines.append(cell.row - row, '\n').append(cell.column - commas, ',').append(text);
    row = cell.row;
    commas = cell.column;
    if (lines.size() > kLargestSheetBytes)
      throw InputError({file_}, "a sheet holds over 1 GB; keep only the data that is needed");
  }
  return lines.empty() ? lines : lines + '\n';
}

std::size_t Book::sheet_named(std::string_view name) const {
  for (std::size_t i = 0; i < sheets_.size(); ++i) {
    if (equal_ignoring_case(sheets_[i].name, name)) return i;
  }
  throw InputError({file_}, fmt::format("no sheet is named \"{}\"{}", name,
                                        did_you_mean(name, names_of(sheets_))));
}

std::size_t Book::find_table(const std::string& sheet, const std::vector<std::string>& headings,
                             std::string& table) const {
  std::size_t best = sheet.empty() ? 0 : sheet_named(sheet);
  if (!sheet.empty()) table = csv(best);
  std::size_t most = 0;
  std::vector<std::string> equals;
  for (std::size_t i = 0; i < sheets_.size() && sheet.empty(); ++i) {
    if (sheets_[i].is_hidden) continue;
    std::string lines = csv(i);
    const std::size_t found = headings_in(lines, headings);
    if (trim(lines).empty() || found < most) continue;
    if (found > most) equals.clear();
    equals.push_back(excerpt(sheets_[i].name));
    table = std::move(lines);
    best = i;
    most = found;
  }
  if (equals.size() <= 1) return best;
  throw InputError(
      {file_},
      fmt::format("the table could be on any of the sheets {}; name one with sheet=\"...\" "
                  "where the study has that attribute, or hide the others",
                  join(equals)));
}

}  // namespace ballast::text
