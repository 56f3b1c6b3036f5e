#include "support/models/formula_book.h"

#include <fmt/format.h>

namespace ballast::test {

std::map<std::string, std::string> formula_book(
    const std::vector<std::pair<std::string, std::string>>& rows, const std::string& settings) {
  std::string data;
  for (int row = 0; const auto& [label, cell] : rows) {
    const std::size_t saved = cell.find(';');
    const std::string content =
        !cell.starts_with('=')
            ? "<v>" + cell + "</v>"
            : fmt::format(
                  "<f>{}</f>{}", cell.substr(0, saved).substr(1),
                  saved == std::string::npos ? "" : "<v>" + cell.substr(saved + 1) + "</v>");
    data += fmt::format(
        "<row r='{0}'><c r='A{0}' t='inlineStr'><is><t>{1}</t></is></c><c r='B{0}'>{2}</c></row>",
        ++row, label, content);
  }
  const std::string schemas = "http://schemas.openxmlformats.org/";
  const std::string kinds = schemas + "officeDocument/2006/relationships";
  const auto relation = [&](const char* kind, const char* target) {
    return fmt::format(
        "<Relationships xmlns='{}package/2006/relationships'><Relationship Id='r1' Type='{}/{}' "
        "Target='{}'/></Relationships>",
        schemas, kinds, kind, target);
  };
  return {
      {"[Content_Types].xml",
       fmt::format("<Types xmlns='{0}package/2006/content-types'><Default Extension='rels' "
                   "ContentType='application/vnd.openxmlformats-package.relationships+xml'/>"
                   "<Override PartName='/xl/workbook.xml' ContentType='{1}sheet.main+xml'/>"
                   "<Override PartName='/xl/sheet.xml' ContentType='{1}worksheet+xml'/></Types>",
                   schemas, "application/vnd.openxmlformats-officedocument.spreadsheetml.")},
      {"_rels/.rels", relation("officeDocument", "xl/workbook.xml")},
      {"xl/_rels/workbook.xml.rels", relation("worksheet", "sheet.xml")},
      {"xl/workbook.xml",
       fmt::format("<workbook xmlns='{}spreadsheetml/2006/main' xmlns:r='{}'><sheets><sheet "
                   "name='Model' sheetId='1' r:id='r1'/></sheets>{}</workbook>",
                   schemas, kinds, settings)},
      {"xl/sheet.xml",
       fmt::format("<worksheet xmlns='{}spreadsheetml/2006/main'><sheetData>{}</sheetData>"
                   "</worksheet>",
                   schemas, data)}};
}

}  // namespace ballast::test
