#include <fmt/core.h>

#include <array>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/spelling.h"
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

/// Where the next whole-word occurrence of a label ends. Any white space may part its words.
std::size_t find_label_end(std::string_view line, const std::vector<std::string>& words,
                           std::size_t from) {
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
    if (!inside_number && !(is_in_word(line, end - 1) && is_in_word(line, end))) return end;
  }
  return std::string_view::npos;
}

/// Whether the text between a label and a number says that the label has no value.
bool says_missing(std::string_view between) {
  for (const std::string_view word : text::words(between.substr(between.find_first_of("=:") + 1))) {
    const std::string bare = text::lower(word.substr(0, word.find_last_not_of(",;") + 1));
    for (const char* mark : {"na", "n/a", "#n/a", "none", "null", "nil", "undefined", "missing"}) {
      if (bare == mark) return true;
    }
  }
  return false;
}

/// Where on a line the value stands: the attributes `field` and `chars`.
class LinePosition {
 public:
  explicit LinePosition(const study::Element& output)
      : style_(number_style(output)),
        field_(output.find_integer("field", 1, 1'000'000).value_or(1)) {
    const auto written = output.find("chars");
    if (!written) return;
    if (output.has("field")) output.fail("give field or chars, not both");
    const std::vector<std::string_view> ends = text::split(*written, '-');
    const auto first = text::parse_number(ends.front());
    const auto last = text::parse_number(ends.back());
    if (ends.size() != 2 || !first || !last || *first < 1 || *last < *first || *last > 1e9) {
      output.fail(
          "chars gives the first and last character of a field, counted from 1, like "
          "chars=\"11-20\"",
          "chars");
    }
    characters_ = {static_cast<std::size_t>(*first), static_cast<std::size_t>(*last)};
  }

  /// Nothing if there is no number there.
  std::optional<evaluate::Reading> read(std::string_view line, std::size_t from,
                                        const Place& place) const {
    if (characters_) {
      const std::string_view cell =
          text::trim(text::characters(line, (*characters_)[0], (*characters_)[1]));
      return cell.empty() ? std::nullopt
                          : std::optional(reading_of_cell(cell, style_, line, place));
    }
    auto number = text::find_number(line, from, style_);
    for (long long i = 1; i < field_ && number && number->kind != text::Number::Kind::ambiguous;
         ++i) {
      number = text::find_number(line, number->end, style_);
    }
    if (says_missing(line.substr(from, number ? number->begin - from : std::string_view::npos))) {
      return evaluate::Reading{
          .line = place.line,
          .error = located(place, fmt::format("\"{}\" gives no value", text::excerpt(line)))};
    }
    if (!number) return std::nullopt;
    evaluate::Reading reading = reading_of(*number, line, place);
    const std::string_view before = line.substr(from, number->begin - from);
    const std::string_view after = line.substr(number->end);
    if (field_ == 1 && from > 0 && before.find_first_of(":=") == std::string_view::npos &&
        text::find_number(after, 0, style_) &&
        (after.find_first_of(")]") < after.find_first_of("([") ||
         text::trim(after).find_first_of(":=") == 0)) {
      reading.warning = fmt::format(
          "{}: the number that is read may be part of the heading; if so, add it to the label, or "
          "take field=\"2\"",
          place.file);
    }
    return reading;
  }

 private:
  text::NumberStyle style_;
  long long field_;
  std::optional<std::array<std::size_t, 2>> characters_;
};

/// What stands before the first number of each line: the labels that the user could have meant.
std::vector<std::string> labels_in(const std::vector<std::string_view>& lines) {
  constexpr std::size_t kMostLabels = 2000;
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < lines.size() && labels.size() < kMostLabels; ++i) {
    const auto number = text::find_number(lines[i], 0);
    const std::string_view start = lines[i].substr(0, number ? number->begin : 0);
    const std::string label(text::trim(start.substr(0, start.find_last_not_of(" \t=:.") + 1)));
    if (!label.empty() && !text::position_of(labels, label)) labels.push_back(label);
  }
  return labels;
}

}  // namespace

const std::vector<std::string_view>& lines_of(evaluate::Document& document) {
  return document.once<std::vector<std::string_view>>("lines",
                                                      [&] { return text::lines(document.text()); });
}

std::size_t first_line_after(evaluate::Document& document,
                             const std::optional<std::string>& marker) {
  if (!marker) return 0;
  const std::vector<std::string_view>& lines = lines_of(document);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].find(*marker) != std::string_view::npos) return i + 1;
  }
  throw InputError({document.name()},
                   fmt::format("the text \"{}\", named in after, is not there", *marker));
}

ReadFunction label_reader(const study::Element& output) {
  allow_reader(output, {"label", "after", "below", "field", "chars"});
  const std::string label = output.text("label");
  const std::vector<std::string_view> parts = text::words(label);
  return [label, words = std::vector<std::string>(parts.begin(), parts.end()),
          marker = output.find("after"),
          below = static_cast<std::size_t>(output.find_integer("below", 0, 1'000'000).value_or(0)),
          position = LinePosition(output),
          selection = Selection(output)](evaluate::Document& document) {
    const std::vector<std::string_view>& lines = lines_of(document);
    std::vector<evaluate::Reading> matches;
    int bare_line = 0;
    for (std::size_t i = first_line_after(document, marker); i < lines.size(); ++i) {
      for (auto end = find_label_end(lines[i], words, 0); end != std::string_view::npos;
           end = find_label_end(lines[i], words, end)) {
        bare_line = static_cast<int>(i + 1);
        if (i + below >= lines.size()) continue;
        const Place place{document.name(), static_cast<int>(i + below + 1)};
        if (auto reading = position.read(lines[i + below], below == 0 ? end : 0, place))
          matches.push_back(std::move(*reading));
      }
    }
    if (!matches.empty())
      return selection.choose(matches, document.name(), fmt::format("the label \"{}\"", label));
    if (bare_line > 0) {
      throw InputError(
          {document.name(), bare_line},
          fmt::format(
              "no number follows the label \"{}\"; for a value on a later line, give below=\"N\"",
              label));
    }
    throw InputError(
        {document.name()},
        fmt::format("the label \"{}\" is not there{}", label,
                    lines.empty() ? ": it is empty" : text::did_you_mean(label, labels_in(lines))));
  };
}

ReadFunction line_reader(const study::Element& output) {
  output.allow({"name", "unit", "file", "decimal", "thousands", "line", "field", "chars"});
  const bool last = output.text("line") == "last";
  return [number =
              last ? 0 : static_cast<std::size_t>(*output.find_integer("line", 1, 1'000'000'000)),
          position = LinePosition(output)](evaluate::Document& document) {
    const std::vector<std::string_view>& lines = lines_of(document);
    std::size_t line = number == 0 ? lines.size() : number;
    while (number == 0 && line > 0 && text::trim(lines[line - 1]).empty()) --line;
    if (line == 0 || line > lines.size())
      throw InputError({document.name()}, fmt::format("it has only {} lines", lines.size()));
    const Place place{document.name(), static_cast<int>(line)};
    const auto reading = position.read(lines[line - 1], 0, place);
    if (!reading)
      throw InputError(
          place, fmt::format("no number stands there in \"{}\"", text::excerpt(lines[line - 1])));
    return *reading;
  };
}

}  // namespace ballast::adapters
