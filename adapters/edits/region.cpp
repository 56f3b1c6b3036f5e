#include "ballast/adapters/edits/region.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/selectors/labels.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

bool starts_comment(std::string_view line, std::size_t at) {
  const std::string_view rest = line.substr(at);
  const char before = at > 0 ? line[at - 1] : ' ';
  if (rest[0] == '#' || rest[0] == '!') return !text::is_letter(before) && !rest.starts_with("!=");
  if (rest.starts_with("//")) return before != ':';
  // Dashes that lead from a name to its value are not a comment.
  const auto goes_on_with_words = [&](std::string_view marks) {
    const std::size_t next = rest.find_first_not_of(marks);
    return next != std::string_view::npos && !text::number_at(rest, next);
  };
  if (rest.starts_with("--"))
    return text::is_space(before) && rest.find_first_of("- \t", 2) == 2 &&
           goes_on_with_words("- \t");
  return at == 0 && rest.find_first_of("*%;/") == 0 && goes_on_with_words("*%;/ \t");
}

/// The starts of lines, each of as many words as a marker has.
std::vector<std::string> line_starts_like(std::string_view text, std::size_t word_count) {
  constexpr std::size_t kMostStarts = 5000;
  std::vector<std::string> starts;
  while (!text.empty() && starts.size() < kMostStarts) {
    std::vector<std::string> words = words_of_label(text::take_line(text).substr(0, 200));
    words.resize(std::min(words.size(), word_count));
    if (!words.empty() && !text::parse_number(words.back()))
      starts.push_back(text::join(words, " "));
  }
  return starts;
}

Region find_marker(const study::Element& edit, const char* attribute, const EditSource& source,
                   std::string_view code, std::size_t from) {
  const std::string marker = edit.text(attribute);
  const std::vector<std::string> words = words_of_label(marker);
  for (const std::string_view text : {code, source.text}) {
    Region found;
    found.end = find_label_end(text, words, from, &found.begin);
    if (found.end != std::string_view::npos) return found;
  }
  throw InputError(
      from > 0 ? source.place(from) : Place{source.file},
      fmt::format("the text \"{}\", named in {}, was not found{}{}", marker, attribute,
                  from > 0 ? " from here on" : "",
                  text::did_you_mean(marker, line_starts_like(code.substr(from), words.size()))));
}

}  // namespace

std::string without_comments(std::string_view text) {
  std::string code(text);
  const auto blank_out = [&](std::size_t begin, std::size_t end) {
    for (std::size_t at = begin; at < end; ++at) {
      if (code[at] != '\n' && code[at] != '\r') code[at] = ' ';
    }
  };
  bool may_close = true;
  for (std::string_view rest = code; !rest.empty();) {
    const std::size_t start = code.size() - rest.size();
    const std::string_view line = text::take_line(rest);
    for (std::size_t at = 0; at < line.size(); ++at) {
      if (text::is_word_character(line[at]) || line[at] == ' ') continue;
      if (line[at] == '"') {
        if (const auto close = line.find('"', at + 1); close != std::string_view::npos) at = close;
      } else if (may_close && line.substr(at).starts_with("/*") &&
                 (at == 0 || !text::is_letter(line[at - 1]))) {
        const std::size_t close = code.find("*/", start + at + 2);
        may_close = close != std::string::npos;
        if (may_close) blank_out(start + at, close + 2);
      } else if (starts_comment(line, at)) {
        blank_out(start + at, start + line.size());
      }
    }
  }
  return code;
}

Region region_of(const study::Element& edit, const EditSource& source, std::string_view code) {
  Region region{0, source.text.size()};
  if (edit.has("after")) region.begin = find_marker(edit, "after", source, code, 0).end;
  if (edit.has("until")) region.end = find_marker(edit, "until", source, code, region.begin).begin;
  return region;
}

std::optional<Region> next_region(const study::Element& edit, std::string_view code, Region last) {
  if (!edit.has("after") || !edit.has("until")) return std::nullopt;
  Region next{find_label_end(code, words_of_label(edit.text("after")), last.end)};
  if (next.begin == std::string_view::npos || next.begin <= last.begin ||
      find_label_end(code, words_of_label(edit.text("until")), next.begin, &next.end) ==
          std::string_view::npos)
    return std::nullopt;
  return next;
}

std::string describe_region(const study::Element& edit) {
  std::string words;
  for (const char* attribute : {"after", "until"}) {
    if (edit.has(attribute)) words += fmt::format(" {} \"{}\"", attribute, edit.text(attribute));
  }
  return words;
}

}  // namespace ballast::adapters
