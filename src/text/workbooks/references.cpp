#include "ballast/text/workbooks/references.h"

#include <algorithm>
#include <charconv>
#include <set>

#include "ballast/text/strings.h"
#include "ballast/text/workbooks/book.h"

namespace ballast::text {
namespace {

/// One end of a range. A part that is not written is 0, so the column counts from 1 here.
struct Corner {
  long row = 0;
  long column = 0;
};

std::optional<Corner> parse_corner(std::string_view text, CellOffset by) {
  const auto take_dollar = [&] {
    const bool found = text.starts_with('$');
    if (found) text.remove_prefix(1);
    return found;
  };
  Corner corner;
  bool is_fixed = take_dollar();
  for (int letters = 0; letters < 3 && !text.empty() && is_letter(text[0]); ++letters) {
    corner.column = 26 * corner.column + (text[0] & 0x1F);
    text.remove_prefix(1);
  }
  if (corner.column > 0) {
    if (!is_fixed) corner.column = std::max(1L, corner.column + by.columns);
    is_fixed = take_dollar();
  }
  if (!text.empty()) {
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, corner.row).ptr != end || corner.row < 1 ||
        corner.row > static_cast<long>(kMostSheetRows))
      return std::nullopt;
    if (!is_fixed) corner.row = std::max(1L, corner.row + by.rows);
  }
  if (corner.row + corner.column == 0 || corner.column > static_cast<long>(kMostSheetColumns))
    return std::nullopt;
  return corner;
}

bool is_in_reference(char c) {
  return is_word_character(c) || c == '$' || c == '.' || c == ':' || c == '\\' || (c & 0x80) != 0;
}

/// Takes text in quotes off the front, where a doubled quote stands for one.
std::string take_quoted_name(std::string_view& rest) {
  const char quote = rest[0];
  std::string inside;
  std::size_t at = 1;
  for (; at < rest.size(); inside += rest[at++]) {
    if (rest[at] == quote && (++at == rest.size() || rest[at] != quote)) break;
  }
  rest.remove_prefix(std::min(at, rest.size()));
  return inside;
}

bool is_unsteady_function(std::string_view name) {
  if (name.starts_with("_xlfn.")) name.remove_prefix(name.find('.') + 1);
  return name == "today" || name == "now" || name == "rand" || name == "randbetween" ||
         name == "randarray";
}

class FormulaScanner {
 public:
  explicit FormulaScanner(const Book& book) : book_(book) {}

  Precedents found;

  void scan(std::string_view rest, std::size_t home, CellOffset by) {
    std::size_t sheet = home;
    while (!rest.empty()) {
      const bool is_string = rest[0] == '"';
      std::string word;
      if (is_string || rest[0] == '\'') {
        word = take_quoted_name(rest);
      } else if (is_in_reference(rest[0])) {
        word = rest.substr(0, std::ranges::find_if_not(rest, is_in_reference) - rest.begin());
        rest.remove_prefix(word.size());
      } else {
        found.is_open = found.is_open || rest[0] == '[';  // A table's column, or another workbook.
        rest.remove_prefix(1);
        continue;
      }
      if (rest.starts_with('!')) {
        sheet = sheet_of(word, home);
        rest.remove_prefix(1);
        continue;
      }
      if (rest.starts_with('(')) {
        const std::string function = lower(word);
        found.is_open = found.is_open || function == "indirect" || function == "offset" ||
                        function.find(':') != std::string::npos;
        found.is_unsteady = found.is_unsteady || is_unsteady_function(function);
      } else if (!is_string) {
        add(word, sheet, by);
      }
      sheet = home;
    }
  }

 private:
  std::size_t sheet_of(const std::string& name, std::size_t otherwise) {
    for (std::size_t i = 0; i < book_.sheets().size(); ++i) {
      if (equal_ignoring_case(book_.sheets()[i].name, name)) return i;
    }
    found.is_open = true;  // Several sheets, as in Jan:Dec!B2.
    return otherwise;
  }

  void add(const std::string& word, std::size_t sheet, CellOffset by) {
    constexpr std::size_t kMostNames = 500;
    if (const auto range = parse_range(word, sheet, by)) return found.ranges.push_back(*range);
    found.is_open =
        found.is_open || word.find(':') != std::string::npos || followed_.size() > kMostNames;
    if (found.is_open || !followed_.insert(lower(word)).second) return;
    for (const Book::DefinedName& name : book_.names()) {
      if (equal_ignoring_case(name.name, word)) scan(name.formula, sheet, {});
    }
  }

  const Book& book_;
  std::set<std::string> followed_;
};

}  // namespace

std::string short_name(const CellAddress& cell) {
  std::string letters;
  for (std::size_t rest = cell.column + 1; rest > 0; rest = (rest - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  return letters + std::to_string(cell.row);
}

std::optional<CellRange> parse_range(std::string_view text, std::size_t sheet, CellOffset by) {
  const std::size_t colon = text.find(':');
  const auto a = parse_corner(text.substr(0, colon), by);
  const auto b = parse_corner(text.substr(colon + 1), by);
  if (!a || !b || (a->row == 0) != (b->row == 0) || (a->column == 0) != (b->column == 0) ||
      (colon == std::string_view::npos && (a->row == 0 || a->column == 0)))
    return std::nullopt;
  const auto ends = [](long one, long other, std::size_t most) {
    return one == 0 ? std::pair<std::size_t, std::size_t>(1, most)
                    : std::pair<std::size_t, std::size_t>(std::minmax(one, other));
  };
  const auto [top, bottom] = ends(a->row, b->row, kMostSheetRows);
  const auto [left, right] = ends(a->column, b->column, kMostSheetColumns);
  return CellRange{{sheet, top, left - 1}, {sheet, bottom, right - 1}};
}

Precedents precedents_of(std::string_view formula, const Book& book, std::size_t sheet,
                         CellOffset by) {
  FormulaScanner scanner(book);
  scanner.scan(formula, sheet, by);
  return std::move(scanner.found);
}

}  // namespace ballast::text
