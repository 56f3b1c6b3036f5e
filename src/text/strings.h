#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_word_character(char c) { return is_digit(c) || is_letter(c) || c == '_'; }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\0'; }

/// Without the white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);

/// With ASCII letters in lower case.
std::string lower(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// The trimmed pieces between separators. Empty pieces are kept.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The pieces between runs of white space.
std::vector<std::string_view> words(std::string_view text);

/// Removes the first line from `text` and returns it without its LF, CRLF or CR.
std::string_view take_line(std::string_view& text);

/// Every line, without its ending.
std::vector<std::string_view> lines(std::string_view text);

/// The line, counted from 1, that holds the byte at `offset`.
int line_at(std::string_view text, std::size_t offset);

std::optional<std::size_t> position_of(const std::vector<std::string>& names,
                                       std::string_view name);

/// The `name` of each item.
template <typename Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The characters of UTF-8 `text` from `first` to `last`, counted from 1, as far as it reaches.
std::string_view characters(std::string_view text, std::size_t first, std::size_t last);
std::size_t count_characters(std::string_view text);

std::string join(const std::vector<std::string>& pieces, std::string_view separator = ", ");
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Without the escape sequences by which terminals are told colours and cursor moves.
std::string without_escapes(std::string_view text);

/// UTF-8 `text` made fit for one line of a message: short, and free of control characters.
std::string excerpt(std::string_view text, std::size_t most_bytes = 100);

}  // namespace ballast::text
