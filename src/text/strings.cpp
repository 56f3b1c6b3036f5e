#include "ballast/text/strings.h"

#include <algorithm>

namespace ballast::text {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool starts_character(char c) { return (static_cast<unsigned char>(c) & 0xC0) != 0x80; }

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower_letter);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return a.size() == b.size() && std::equal(a.begin(), a.end(), b.begin(), [](char x, char y) {
           return lower_letter(x) == lower_letter(y);
         });
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (true) {
    const std::size_t end = text.find(separator);
    pieces.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t begin = at;
    while (at < text.size() && !is_space(text[at])) ++at;
    if (at > begin) pieces.push_back(text.substr(begin, at - begin));
  }
  return pieces;
}

std::string_view take_line(std::string_view& text) {
  std::size_t end = 0;
  while (end < text.size() && text[end] != '\n' && text[end] != '\r') ++end;
  const std::string_view line = text.substr(0, end);
  text.remove_prefix(end);
  if (!text.empty()) text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
  return line;
}

std::vector<std::string_view> lines(std::string_view text) {
  std::vector<std::string_view> result;
  while (!text.empty()) result.push_back(take_line(text));
  return result;
}

int line_at(std::string_view text, std::size_t offset) {
  int line = 1;
  for (std::size_t i = 0; i < std::min(offset, text.size()); ++i) {
    const bool lone_return = text[i] == '\r' && (i + 1 == text.size() || text[i + 1] != '\n');
    if (text[i] == '\n' || lone_return) ++line;
  }
  return line;
}

std::optional<std::size_t> position_of(const std::vector<std::string>& names,
                                       std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return static_cast<std::size_t>(found - names.begin());
}

std::string_view characters(std::string_view text, std::size_t first, std::size_t last) {
  const auto offset_after = [&](std::size_t count) {
    std::size_t at = 0;
    for (; at < text.size() && (count > 0 || !starts_character(text[at])); ++at) {
      if (starts_character(text[at])) --count;
    }
    return at;
  };
  const std::size_t begin = offset_after(first - 1);
  return text.substr(begin, offset_after(last) - begin);
}

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_character));
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (i > 0) result += separator;
    result += pieces[i];
  }
  return result;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string without_escapes(std::string_view text) {
  // ECMA-48: a control sequence ends in a byte from @ to ~, and a command string in BEL or ESC \.
  constexpr char kEscape = '\x1B';
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = text.find(kEscape); at != std::string_view::npos; at = text.find(kEscape)) {
    plain += text.substr(0, at++);
    const auto pass = [&](char last) {
      while (at < text.size() && text[at] >= ' ' && text[at] <= last) ++at;
    };
    if (text.substr(at).starts_with(']')) {
      at = std::min(text.find_first_of("\a\x1B\n", at), text.size());
      if (text.substr(at).starts_with('\a')) ++at;
    } else {
      const bool is_sequence = text.substr(at).starts_with('[');
      at += is_sequence ? 1 : 0;
      pass(is_sequence ? '?' : '/');
      if (at < text.size() && text[at] >= '0' && text[at] <= '~') ++at;
    }
    text.remove_prefix(at);
  }
  return plain.append(text);
}

std::string excerpt(std::string_view text, std::size_t most_bytes) {
  text = trim(text);
  std::size_t end = std::min(text.size(), most_bytes);
  while (end > 0 && end < text.size() && !starts_character(text[end])) {
    --end;
  }
  std::string result(text.substr(0, end));
  for (char& c : result) {
    if (static_cast<unsigned char>(c) < ' ' || c == '\x7F') c = ' ';
  }
  return end < text.size() ? result + "..." : result;
}

}  // namespace ballast::text
