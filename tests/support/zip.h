#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace ballast::test {

/// A zip archive of these files, stored without compression (PKWARE's APPNOTE, section 4.3).
inline std::string zipped(const std::map<std::string, std::string>& files) {
  const auto number = [](std::size_t value, int bytes) {
    std::string text;
    for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> (8 * i));
    return text;
  };
  std::string body;
  std::string directory;
  for (const auto& [name, content] : files) {
    std::uint32_t crc = ~0U;
    for (const char byte : content) {
      crc ^= static_cast<unsigned char>(byte);
      for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) != 0 ? 0xEDB88320U : 0);
    }
    const std::string fields = number(10, 2) + number(0, 8) + number(~crc, 4) +
                               number(content.size(), 4) + number(content.size(), 4) +
                               number(name.size(), 2) + number(0, 2);
    directory.append("PK\1\2")
        .append(number(10, 2))
        .append(fields)
        .append(10, '\0')
        .append(number(body.size(), 4))
        .append(name);
    body.append("PK\3\4").append(fields).append(name).append(content);
  }
  return body + directory + "PK\5\6" + number(0, 4) + number(files.size(), 2) +
         number(files.size(), 2) + number(directory.size(), 4) + number(body.size(), 4) +
         number(0, 2);
}

/// An xlsx workbook with these sheets, each given as the content of its <sheetData>. Style 1 shows
/// a date and a time, and shared string 0 is "price (EUR)". `names` is the content of its
/// <definedNames>.
inline std::string workbook_of(const std::map<std::string, std::string>& sheets,
                               const std::string& names = "") {
  std::map<std::string, std::string> files{
      {"xl/sharedStrings.xml", "<sst><si><r><t>price </t></r><r><t>(EUR)</t></r></si></sst>"},
      {"xl/styles.xml",
       R"(<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>)"}};
  std::string list;
  std::string relations;
  for (const auto& [name, rows] : sheets) {
    list.append("<sheet name='").append(name).append("' r:id='").append(name).append("'/>");
    relations.append("<Relationship Id='")
        .append(name)
        .append("' Target='")
        .append(name)
        .append(".xml'/>");
    files["xl/" + name + ".xml"] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>";
  }
  files["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets><definedNames>" + names +
                             "</definedNames></workbook>";
  files["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
  return zipped(files);
}

/// The rows of a sheet that holds this CSV, which has no quotes. Cells with a letter or a colon are
/// text.
inline std::string sheet_of(const std::string& csv) {
  std::string rows = "<row>";
  std::string cell;
  for (const char c : csv) {
    if (c != ',' && c != '\n') {
      cell += c;
      continue;
    }
    const bool is_text = cell.find_first_not_of("0123456789.-") != std::string::npos;
    rows.append(is_text ? "<c t='inlineStr'><is><t>" : "<c><v>")
        .append(cell)
        .append(is_text ? "</t></is></c>" : "</v></c>");
    if (c == '\n') rows += "</row><row>";
    cell.clear();
  }
  return rows + "</row>";
}

}  // namespace ballast::test
