#include "ballast/starter/input_numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ballast/adapters/edits/region.h"
#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr auto kNone = std::string_view::npos;
constexpr std::size_t kLongestRow = 16;
constexpr std::size_t kMostUnnamed = 50;

bool has_letter(std::string_view text) {
  return std::any_of(text.begin(), text.end(), text::is_letter);
}

/// Moves a unit in brackets, as in "Area (m2)" or "Area {m2}", out of the label.
void set_label(InputNumber& number, std::string_view label) {
  label = text::trim(label);
  const std::size_t open = label.find_last_of("([{");
  if (open != kNone && open > 0 && label.find_first_of(")]}", open) == label.size() - 1 &&
      !text::parse_number(label.substr(open + 1, label.size() - open - 2))) {
    number.unit = label.substr(open + 1, label.size() - open - 2);
    label = text::trim(label.substr(0, open));
  }
  number.label = label;
}

InputNumber number_in(std::string_view line, const text::Number& found) {
  const std::string_view written = line.substr(found.begin, found.end - found.begin);
  // A program that expects a real number, such as 3.0, may not accept 3.
  const bool real =
      written.find_first_of(".,eEdD") != kNone && found.value == std::floor(found.value);
  return {.begin = found.begin, .end = found.end, .value = found.value, .format = real ? "#" : ""};
}

/// Reads EnergyPlus's IDF format. An object is a class name and its fields, separated by commas and
/// ended by a semicolon.
class IdfScanner {
 public:
  std::vector<InputNumber> operator()(std::string_view line) {
    const std::string_view code = text::trim(line.substr(0, line.find('!')));
    if (code.empty()) return {};
    if (std::exchange(between_objects_, code.ends_with(';')))
      object_ = code.substr(0, code.find(','));
    const std::size_t comment = line.find("!-");
    if (comment == kNone) return {};
    const std::string_view field = text::trim(line.substr(comment + 2));
    const std::string_view value = code.substr(0, code.size() - 1);
    if (field == "Name") object_ = value;
    const auto number = text::find_number(line, 0, {.decimal = '.'});
    if (field == "Name" || value.find(',') != kNone || !number ||
        !text::parse_number(value, {.decimal = '.'}))
      return {};
    InputNumber found = number_in(line, *number);
    set_label(found, field);
    found.label = fmt::format("{}: {}", object_, found.label);
    return {found};
  }

 private:
  bool between_objects_ = true;
  std::string object_;
};

/// Whether the number is not part of a date, a time, a version, a path or a quoted name.
bool is_a_quantity(std::string_view line, const text::Number& number, char decimal) {
  const std::string_view before = line.substr(0, number.begin);
  const std::string_view after = line.substr(number.end);
  const auto joins = [](char mark, char beyond) {
    return std::string_view(".:/\\-_").find(mark) != kNone && text::is_word_character(beyond);
  };
  const bool after_colon =
      before.ends_with(':') && (before.size() < 2 || !text::is_digit(before.end()[-2]));
  const bool in_quotes = std::count(before.begin(), before.end(), '"') % 2 == 1;
  const std::string_view digits = line.substr(number.begin + (line[number.begin] == '-' ? 1 : 0));
  const bool padded = digits.size() > 1 && digits[0] == '0' && text::is_digit(digits[1]);
  const bool after_dash =
      !before.empty() && text::is_digit(before.back()) && before.find('.') == kNone;
  // An edit cannot replace the sign of -$12.5, or the exponent of 1.5x10^3.
  const auto token = text::token_around(line, number.begin, number.end, {.decimal = decimal});
  const bool is_whole = token && token->number.value == number.value &&
                        token->number.end == number.end &&
                        token->doubt != text::NumberToken::Doubt::joined;
  return number.kind == text::Number::Kind::finite && is_whole && !padded && !after_dash &&
         !(before.size() > 1 && !after_colon && joins(before.back(), before.end()[-2])) &&
         !(after.size() > 1 && joins(after[0], after[1])) &&
         !(in_quotes && !(before.ends_with('"') && after.starts_with('"')));
}

/// The name in `name =`, `"name":`, `<name>` or `name="`; empty if the text ends otherwise.
std::string_view assigned_name(std::string_view text) {
  text = text.substr(0, text.find_last_not_of(" \t\"'[") + 1);
  if (text.empty() || std::string_view("=:>").find(text.back()) == kNone) return {};
  const bool tight =
      text.back() == '=' && text.size() > 1 && text::is_word_character(text.end()[-2]);
  const bool is_tag = text.back() == '>';
  text = text.substr(0, text.find_last_not_of(" \t\"'=:>.") + 1);
  text = text.substr(text.find_last_of(tight ? " \t,;(<" : is_tag ? "<" : "\",;{<") + 1);
  return is_tag ? text.substr(0, text.find(' ')) : text;
}

/// Where the name ends in a line such as `Gradient 1,65`: at a comma that a number follows.
std::size_t end_of_name(std::string_view line) {
  const std::size_t comma = line.find_first_of(",=:");
  if (comma == kNone || line[comma] != ',' || line.empty() || !text::is_letter(line[0]))
    return kNone;
  const std::string_view rest = line.substr(comma + 1);
  return text::parse_number(rest.substr(0, rest.find(',')), {.decimal = '.'}) ? comma : kNone;
}

/// The lines of `name,value`. Where there are some, a name may also end with a number.
std::size_t count_named_cells(const std::vector<std::string_view>& lines) {
  return static_cast<std::size_t>(std::ranges::count_if(lines, [](std::string_view line) {
    const std::size_t end = end_of_name(line);
    return end != kNone && !text::is_digit(line[end - 1]);
  }));
}

/// `code` is the line with blanks for its comment.
std::vector<InputNumber> scan_line(std::string_view line, std::string_view code, char decimal,
                                   bool has_named_cells) {
  const std::string_view start = text::trim(line).substr(0, 4);
  if (start.find_first_of("#!*;%'") == 0 || start.starts_with("<?") || start == "<!--") return {};
  code = code.substr(0, code.find_last_not_of(' ') + 1);
  const std::size_t first = has_named_cells && end_of_name(code) != kNone ? end_of_name(code) : 0;
  // A line whose other cells are words has one value; the rest is its comment.
  if (const std::size_t end = code.find(',', first + 1);
      first > 0 && end != kNone && has_letter(code.substr(end)))
    code = code.substr(0, end);
  const bool is_columns = code.find_first_of("=:,;\t") == kNone;

  std::vector<InputNumber> numbers;
  std::size_t from = 0;
  std::size_t unnamed = 0;
  for (auto number = text::find_number(code, first, {.decimal = decimal}); number;
       number = text::find_number(code, number->end, {.decimal = decimal})) {
    if (!is_a_quantity(code, *number, decimal)) continue;
    const std::string_view before = code.substr(from, number->begin - from);
    const std::string_view assigned = assigned_name(before);
    const std::string_view after = code.substr(number->end);
    if (assigned.empty() && (after.find('=') < after.find_first_of(",;") ||
                             (!after.empty() && text::is_letter(after[0]))))
      continue;

    InputNumber found = number_in(code, *number);
    set_label(found, !assigned.empty()        ? assigned
                     : first > 0 && from == 0 ? code.substr(0, first)
                     : has_letter(before)     ? before
                                              : "");
    if (found.label.empty() && !numbers.empty()) found.label = numbers.back().label;
    unnamed += assigned.empty() ? 1 : 0;
    // A right-aligned number may be in a fixed-width field, so its width is kept.
    const std::size_t blanks = before.size() - (before.find_last_not_of(' ') + 1);
    const std::string_view written = code.substr(number->begin, number->end - number->begin);
    if (is_columns && blanks > 1 && !has_letter(written) &&
        (from > 0 || text::find_number(after, 0))) {
      found.begin -= blanks - 1;
      found.format = fmt::format(
          "{}.{}f", found.end - found.begin,
          written.size() -
              std::min(written.size(), written.find('.') == kNone ? kNone : written.find('.') + 1));
    }
    numbers.push_back(std::move(found));
    from = number->end;
  }
  std::string_view rest = line.substr(from);
  rest = rest.substr(std::min(rest.size(), rest.find_first_not_of(" \t,;#!/-*")));
  for (InputNumber& number : numbers) {
    if (number.label.empty() && has_letter(rest)) set_label(number, rest);
  }
  return unnamed > kLongestRow ? std::vector<InputNumber>() : numbers;
}

/// The decimal mark: a comma if some lines end like `x = 1,5` and none like `x = 1.5`.
char decimal_of(const std::vector<std::string_view>& lines) {
  bool commas = false;
  for (const std::string_view line : lines) {
    const std::string_view value = text::trim(line.substr(line.find_first_of("=:") + 1));
    // A comma that ends a value separates it from the next.
    if (!value.ends_with(',') && !text::parse_number(value, {.decimal = '.'}) &&
        text::parse_number(value, {.decimal = ','}))
      commas = true;
    if (text::parse_number(value, {.decimal = '.'}) && value.find('.') != kNone) return '.';
  }
  return commas ? ',' : '.';
}

}  // namespace

InputNumbers find_input_numbers(std::string_view text) {
  const std::vector<std::string_view> lines = text::lines(text);
  const bool is_idf = text.find("!- ") != kNone && text.find(';') != kNone;
  InputNumbers found{.decimal = is_idf ? '.' : decimal_of(lines)};
  const std::string code = adapters::without_comments(text);
  const std::size_t named_cells = found.decimal == '.' ? count_named_cells(lines) : 0;
  IdfScanner scan_idf;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // In a file of such lines, the others are prose.
    if (!is_idf && 2 * named_cells > lines.size() && end_of_name(lines[i]) == kNone) continue;
    const auto offset = static_cast<std::size_t>(lines[i].data() - text.data());
    for (InputNumber& number :
         is_idf ? scan_idf(lines[i])
                : scan_line(lines[i], std::string_view(code).substr(offset, lines[i].size()),
                            found.decimal, named_cells > 0)) {
      number.begin += offset;
      number.end += offset;
      number.line = static_cast<int>(i + 1);
      found.numbers.push_back(std::move(number));
    }
  }
  const auto is_unnamed = [](const InputNumber& number) { return number.label.empty(); };
  if (static_cast<std::size_t>(
          std::count_if(found.numbers.begin(), found.numbers.end(), is_unnamed)) > kMostUnnamed)
    std::erase_if(found.numbers, is_unnamed);
  for (InputNumber& number : found.numbers) {
    if (is_unnamed(number)) number.label = fmt::format("line {}", number.line);
  }
  return found;
}

}  // namespace ballast::starter
