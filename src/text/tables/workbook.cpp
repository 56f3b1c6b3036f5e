#include "ballast/text/tables/workbook.h"

#include "ballast/text/workbooks/book.h"

namespace ballast::text {

std::string sheet_as_csv(std::string_view bytes, const std::string& file, const std::string& sheet,
                         const std::vector<std::string>& headings) {
  std::string table;
  Book(bytes, file).find_table(sheet, headings, table);
  return table;
}

}  // namespace ballast::text
