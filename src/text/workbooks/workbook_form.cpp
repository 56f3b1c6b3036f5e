#include "ballast/text/workbooks/workbook_form.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/workbooks/book.h"

namespace ballast::text {
namespace {

/// Ends the tag of an open cell while its sheet is printed. Text cannot hold it, as > is escaped.
constexpr std::string_view kOpenCell = " open=\"\"/>";

std::string printed(const pugi::xml_document& document) {
  std::ostringstream text;
  text << "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
  document.save(text, "", pugi::format_raw | pugi::format_no_declaration, pugi::encoding_utf8);
  return text.str();
}

std::string prefix_of(pugi::xml_node node) {
  const std::string name = node.name();
  return name.substr(0, name.find(':') + 1);
}

void set_attribute(pugi::xml_node node, const char* name, const std::string& value) {
  (node.attribute(name).empty() ? node.append_attribute(name) : node.attribute(name)) =
      value.c_str();
}

/// The rows by number. Each is given its number, so that others can be put between them.
std::map<std::size_t, pugi::xml_node> numbered_rows(pugi::xml_node data) {
  std::map<std::size_t, pugi::xml_node> rows;
  std::size_t number = 0;
  for (const pugi::xml_node row : data) {
    number = row.attribute("r").as_ullong(number + 1);
    set_attribute(rows[number] = row, "r", std::to_string(number));
  }
  return rows;
}

std::string book_that_recalculates(const Book& book) {
  pugi::xml_document document;
  book.load(kBookPart, document);
  pugi::xml_node root = document.first_child();
  pugi::xml_node settings = child_named(root, "calcPr");
  for (const char* before : {"definedNames", "externalReferences", "functionGroups", "sheets"}) {
    if (const pugi::xml_node node = child_named(root, before); settings.empty() && !node.empty())
      settings = root.insert_child_after((prefix_of(root) + "calcPr").c_str(), node);
  }
  set_attribute(settings, "fullCalcOnLoad", "1");
  return printed(document);
}

std::string cell_content(std::string_view value, const std::string& prefix) {
  if (value.empty()) return "/>";
  if (const auto number = parse_number(value, {.decimal = '.'}))
    return fmt::format("><{0}v>{1}</{0}v></{0}c>", prefix, format_number(*number));
  if (value == "TRUE" || value == "FALSE")
    return fmt::format(" t=\"b\"><{0}v>{1:d}</{0}v></{0}c>", prefix, value == "TRUE");
  return fmt::format(
      " t=\"inlineStr\"><{0}is><{0}t>{1}</{0}t></{0}is></{0}c>", prefix,
      replace_all(replace_all(replace_all(value, "&", "&amp;"), "<", "&lt;"), ">", "&gt;"));
}

}  // namespace

WorkbookForm::WorkbookForm(const WorkbookCells& cells, const std::vector<CellAddress>& open)
    : dependents_(cells.dependents_of(open)), archive_(cells.book().bytes(), cells.book().file()) {
  for (std::size_t sheet = 0; sheet < cells.sheet_count(); ++sheet) {
    if (std::ranges::count(open, sheet, &CellAddress::sheet) +
            std::ranges::count(dependents_, sheet, &CellAddress::sheet) >
        0)
      cut_sheet(cells.book(), sheet, open);
  }
  if (!dependents_.empty())
    sheets_.push_back({kBookPart, "", {book_that_recalculates(cells.book())}});
}

void WorkbookForm::cut_sheet(const Book& book, std::size_t sheet,
                             const std::vector<CellAddress>& open) {
  pugi::xml_document document;
  std::map<CellAddress, pugi::xml_node> nodes;
  for (Book::Cell& cell : book.load_cells(sheet, document)) {
    const CellAddress address{sheet, cell.row, cell.column};
    set_attribute(nodes[address] = cell.node, "r", short_name(address));
    if (!std::ranges::binary_search(dependents_, address)) continue;
    cell.node.remove_child(child_named(cell.node, "v"));
    cell.node.remove_attribute("t");
  }
  pugi::xml_node data = child_named(document.first_child(), "sheetData");
  CutSheet cut{book.sheets()[sheet].part, prefix_of(data)};
  std::map<std::size_t, pugi::xml_node> rows = numbered_rows(data);
  const auto insert = [&](pugi::xml_node parent, const char* name, pugi::xml_node next) {
    const std::string full = cut.prefix + name;
    return next.parent() == parent ? parent.insert_child_before(full.c_str(), next)
                                   : parent.append_child(full.c_str());
  };
  for (const CellAddress& address : open) {
    if (address.sheet != sheet) continue;
    if (!rows.contains(address.row)) {
      const auto next = rows.upper_bound(address.row);
      const auto row = insert(data, "row", next != rows.end() ? next->second : pugi::xml_node());
      set_attribute(rows[address.row] = row, "r", std::to_string(address.row));
    }
    if (!nodes.contains(address)) {
      const auto next = nodes.upper_bound(address);
      rows[address.row].remove_attribute("spans");
      // Programs that stream a sheet read no further than its stated size.
      document.first_child().remove_child(child_named(document.first_child(), "dimension"));
      const auto cell =
          insert(rows[address.row], "c", next != nodes.end() ? next->second : pugi::xml_node());
      set_attribute(nodes[address] = cell, "r", short_name(address));
    }
    pugi::xml_node cell = nodes[address];
    cell.remove_children();
    cell.remove_attribute("t");
    cell.append_attribute("open");
  }
  const std::string xml = printed(document);
  for (std::size_t from = 0; from <= xml.size();) {
    const std::size_t at = std::min(xml.find(kOpenCell, from), xml.size());
    cut.pieces.push_back(xml.substr(from, at - from));
    from = at + kOpenCell.size();
  }
  sheets_.push_back(std::move(cut));
}

std::string WorkbookForm::filled(std::span<const std::string_view> values) const {
  std::map<std::string, std::string> parts;
  std::size_t next = 0;
  for (const CutSheet& sheet : sheets_) {
    std::string& xml = parts[lower(sheet.part)] = sheet.pieces[0];
    for (std::size_t i = 1; i < sheet.pieces.size() && next < values.size(); ++i)
      xml.append(cell_content(values[next++], sheet.prefix)).append(sheet.pieces[i]);
  }
  return archive_.with(parts);
}

}  // namespace ballast::text
