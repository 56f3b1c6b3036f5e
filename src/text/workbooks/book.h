#pragma once

// Office Open XML spreadsheets: ECMA-376, part 1, section 18.

#include <cstdint>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

constexpr std::size_t kMostSheetRows = 1'048'576;
constexpr std::size_t kMostSheetColumns = 16'384;
constexpr const char* kBookPart = "xl/workbook.xml";

/// Some programs put a prefix on every name, as in <x:row>. These ignore it.
std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name);
pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);

/// The parts of an xlsx file. Its functions throw InputError if one is damaged.
class Book {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool is_hidden = false;
  };
  struct DefinedName {
    std::string name;
    std::string formula;
  };
  /// A <c> element, with its row from 1 and its column from 0.
  struct Cell {
    std::size_t row = 0;
    std::size_t column = 0;
    pugi::xml_node node;
  };
  enum class Shown : std::uint8_t { number, date, time_of_day };

  /// `bytes` must outlive it.
  Book(std::string_view bytes, std::string file);

  std::string_view bytes() const { return bytes_; }
  const std::string& file() const { return file_; }
  const std::vector<Sheet>& sheets() const { return sheets_; }
  const std::vector<DefinedName>& names() const { return names_; }
  bool counts_from_1904() const { return counts_from_1904_; }

  /// False if there is no such part.
  bool load(const std::string& part, pugi::xml_document& into) const;
  /// Loads a sheet, and lists its cells by row and column.
  std::vector<Cell> load_cells(std::size_t sheet, pugi::xml_document& into) const;
  /// What a cell shows, as `sheet_as_csv` describes it.
  std::string cell_text(pugi::xml_node cell) const;
  std::string csv(std::size_t sheet) const;

  /// Throws InputError, with the nearest name, if there is none.
  std::size_t sheet_named(std::string_view name) const;
  /// The sheet that `sheet_as_csv` takes; its CSV is left in `table`.
  std::size_t find_table(const std::string& sheet, const std::vector<std::string>& headings,
                         std::string& table) const;

 private:
  [[noreturn]] void refuse() const;
  std::map<std::string, std::string> read_relations() const;
  void read_styles();
  std::string date_text(double days, Shown shown) const;

  std::string_view bytes_;
  std::string file_;
  std::vector<Sheet> sheets_;
  std::vector<DefinedName> names_;
  std::vector<std::string> strings_;
  std::vector<Shown> styles_;
  bool counts_from_1904_ = false;
};

}  // namespace ballast::text
