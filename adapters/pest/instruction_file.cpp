#include "ballast/adapters/pest/instruction_file.h"

#include <fmt/format.h>

#include <charconv>
#include <set>

#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// 0 unless `digits` is a count from 1.
std::size_t count_in(std::string_view digits) {
  unsigned count = 0;
  const char* end = digits.data() + digits.size();
  return std::from_chars(digits.data(), end, count).ptr == end ? count : 0;
}

Instruction parse_observation(std::string_view item, const Place& place) {
  using Kind = Instruction::Kind;
  Instruction read{.kind = item[0] == '!'   ? Kind::non_fixed
                           : item[0] == '[' ? Kind::fixed
                                            : Kind::semi_fixed};
  const std::size_t close = item.find(item[0] == '!' ? '!' : item[0] == '[' ? ']' : ')', 1);
  bool sound = close != std::string_view::npos && close > 1;
  if (sound && read.kind == Kind::non_fixed) sound = close + 1 == item.size();
  if (sound && read.kind != Kind::non_fixed) {
    const std::vector<std::string_view> ends = text::split(item.substr(close + 1), ':');
    read.first = count_in(ends.front());
    read.last = count_in(ends.back());
    sound = ends.size() == 2 && read.first > 0 && read.last >= read.first;
  }
  if (!sound) {
    throw InputError(
        place, fmt::format("write \"{}\" as !name!, [name]1:10 or (name)1:10, with no space inside",
                           text::excerpt(item)));
  }
  const std::string_view name = item.substr(1, close - 1);
  if (text::lower(name) != "dum") read.text = name;
  return read;
}

/// Takes the first item off `rest`, which starts with one.
Instruction take_item(std::string_view& rest, char delimiter, const Place& place) {
  using Kind = Instruction::Kind;
  if (rest[0] == delimiter) {
    const std::size_t close = rest.find(delimiter, 1);
    if (close == std::string_view::npos || close == 1)
      throw InputError(place, fmt::format("a marker needs text between two {}", delimiter));
    Instruction marker{.kind = Kind::marker, .text = std::string(rest.substr(1, close - 1))};
    rest.remove_prefix(close + 1);
    return marker;
  }
  const std::string_view item = rest.substr(0, rest.find_first_of(std::string(" \t") + delimiter));
  rest.remove_prefix(item.size());
  if (item.find_first_of("![(") == 0) return parse_observation(item, place);
  const std::string word = text::lower(item);
  const std::size_t count = count_in(item.substr(1));
  if (word == "w") return {.kind = Kind::whitespace};
  if (count > 0 && (word[0] == 'l' || word[0] == 't'))
    return {.kind = word[0] == 'l' ? Kind::advance : Kind::tab, .first = count};
  throw InputError(place,
                   fmt::format("\"{}\" is not an instruction; use one of l1, w, t20, {}marker{}, "
                               "!name!, [name]1:10 and (name)1:10",
                               text::excerpt(item), delimiter, delimiter));
}

}  // namespace

InstructionFile parse_instructions(std::string_view text, const std::string& file) {
  const std::vector<std::string_view> head = text::words(text::take_line(text));
  if (head.size() != 2 || (text::lower(head[0]) != "pif" && text::lower(head[0]) != "jif") ||
      head[1].size() != 1 || text::is_word_character(head[1][0]) ||
      head[1].find_first_of("![]():&") == 0) {
    throw InputError(
        {file, 1}, "an instruction file starts with pif and a marker character, such as \"pif ~\"");
  }
  InstructionFile parsed{.file = file};
  std::set<std::string> seen;
  for (Place place{file, 2}; !text.empty(); ++place.line) {
    std::string_view rest = text::trim(text::take_line(text));
    if (rest.empty()) continue;
    const bool continues = rest[0] == '&' && !parsed.lines.empty();
    if (continues) rest.remove_prefix(1);
    std::vector<Instruction>& items = continues ? parsed.lines.back() : parsed.lines.emplace_back();
    while (!(rest = text::trim(rest)).empty()) {
      Instruction item = take_item(rest, head[1][0], place);
      item.line = place.line;
      if (items.empty() ? item.kind > Instruction::Kind::marker
                        : item.kind == Instruction::Kind::advance)
        throw InputError(place, "a line starts with a marker or with one line advance, such as l1");
      if (item.is_observation() && !item.text.empty()) {
        if (!seen.insert(text::lower(item.text)).second)
          throw InputError(place, fmt::format("\"{}\" is read twice; rename one", item.text));
        parsed.observations.push_back(item.text);
      }
      items.push_back(std::move(item));
    }
  }
  return parsed;
}

}  // namespace ballast::adapters
