#include "ballast/adapters/selectors/labels.h"

#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Whether the UTF-8 character that holds byte `at` is a digit, an underscore or a Latin, Greek or
/// Cyrillic letter.
bool is_in_word(std::string_view line, std::size_t at) {
  if (at >= line.size()) return false;
  while (at > 0 && (line[at] & 0xC0) == 0x80) --at;
  const auto lead = static_cast<unsigned char>(line[at]);
  return text::is_word_character(line[at]) || (lead >= 0xC3 && lead <= 0xD3);
}

}  // namespace

std::vector<std::string> words_of_label(std::string_view label) {
  const std::vector<std::string_view> words = text::words(label);
  return {words.begin(), words.end()};
}

std::size_t find_label_end(std::string_view line, const std::vector<std::string>& words,
                           std::size_t from, std::size_t* begin) {
  for (auto at = line.find(words[0], from); at != std::string_view::npos;
       at = line.find(words[0], at + 1)) {
    std::size_t end = at + words[0].size();
    for (std::size_t i = 1; i < words.size() && end != std::string_view::npos; ++i) {
      const std::string_view rest = text::trim(line.substr(end));
      const auto start = static_cast<std::size_t>(rest.data() - line.data());
      end = start > end && rest.starts_with(words[i]) ? start + words[i].size()
                                                      : std::string_view::npos;
    }
    if (end == std::string_view::npos ||
        (at > 0 && is_in_word(line, at) && is_in_word(line, at - 1)))
      continue;
    const bool inside_number = text::is_digit(line[end - 1]) && line.substr(end).starts_with('.') &&
                               end + 1 < line.size() && text::is_digit(line[end + 1]);
    if (inside_number || (is_in_word(line, end - 1) && is_in_word(line, end))) continue;
    if (begin != nullptr) *begin = at;
    return end;
  }
  return std::string_view::npos;
}

std::vector<std::string> labels_in(std::string_view all) {
  constexpr std::size_t kMostLabels = 2000;
  constexpr std::size_t kMostLines = 100'000;
  std::vector<std::string> labels;
  for (std::size_t lines = 0; !all.empty() && lines < kMostLines && labels.size() < kMostLabels;
       ++lines) {
    const std::string_view line = text::take_line(all);
    const auto number = text::find_number(line, 0);
    const std::string_view start = line.substr(0, number ? number->begin : 0);
    const std::string label(text::trim(start.substr(0, start.find_last_not_of(" \t=:.") + 1)));
    if (!label.empty() && !text::position_of(labels, label)) labels.push_back(label);
  }
  return labels;
}

}  // namespace ballast::adapters
