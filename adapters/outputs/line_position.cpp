#include "ballast/adapters/outputs/line_position.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/outputs/number_cut.h"
#include "ballast/adapters/outputs/value_gap.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// The longest possible heading. The limit keeps a long line from taking quadratic time.
constexpr std::size_t kLongestGap = 1000;

/// Two tabs may only align the value. They hold an empty cell if the line above or below has as
/// many cells, and a number in that one.
bool has_empty_tab_cell(const LineInText& text, std::size_t from, std::size_t to) {
  const std::size_t at = text.line.substr(0, to).find("\t\t", from);
  if (at == std::string_view::npos) return false;
  const auto cell = static_cast<std::size_t>(std::ranges::count(text.line.substr(0, at + 1), '\t'));
  const auto offset = static_cast<std::size_t>(text.line.data() - text.all.data());
  std::string_view above = text.all.substr(0, offset);
  above = above.substr(0, above.find_last_not_of("\r\n") + 1);
  above = above.substr(above.find_last_of("\r\n") + 1);
  std::string_view rest = text.all.substr(offset);
  text::take_line(rest);
  return std::ranges::any_of(std::array{above, text::take_line(rest)}, [&](std::string_view other) {
    const std::vector<std::string_view> cells = text::split(other, '\t');
    return std::ssize(cells) == std::ranges::count(text.line, '\t') + 1 && !cells[cell].empty();
  });
}

bool may_be_in_heading(std::string_view before, std::string_view after, text::NumberStyle style) {
  return before.find_first_of(":=") == std::string_view::npos &&
         text::find_number(after, 0, style) &&
         (after.find_first_of(")]") < after.find_first_of("([") ||
          text::trim(after).find_first_of(":=") == 0);
}

}  // namespace

evaluate::Reading gives_no_value(std::string_view line, const Place& place,
                                 const std::string& instead) {
  return {.line = place.line,
          .error = located(place, fmt::format("\"{}\" gives no value{}", text::excerpt(line),
                                              instead.empty() ? "" : ": " + instead))};
}

LinePosition::LinePosition(const study::Element& output)
    : style_(number_style(output)),
      field_(output.find_integer("field", 1, 1'000'000)),
      is_packed_(output.flag("packed")) {
  const auto written = output.find("chars");
  if (!written) return;
  if (output.has("field")) output.fail("give field or chars, not both");
  const std::vector<std::string_view> ends = text::split(*written, '-');
  const auto first = text::parse_number(ends.front());
  const auto last = text::parse_number(ends.back());
  if (ends.size() != 2 || !first || !last || *first < 1 || *last < *first || *last > 1e9) {
    output.fail(
        "chars gives the first and last character of a field, counted from 1, like chars=\"11-20\"",
        "chars");
  }
  characters_ = {static_cast<std::size_t>(*first), static_cast<std::size_t>(*last)};
}

std::optional<evaluate::Reading> LinePosition::read_characters(std::string_view line,
                                                               const Place& place) const {
  const auto [first, last] = characters_.value_or(std::array<std::size_t, 2>{});
  const std::string_view cell = text::trim(text::characters(line, first, last));
  if (cell.empty()) return std::nullopt;
  evaluate::Reading reading = reading_of_cell(cell, style_, line, place);
  if (const Cut cut = is_packed_ ? Cut() : cut_of_columns(line, cell, style_); cut.exists())
    reading.error = located(place, describe_cut(cut, cell, fmt::format("{}-{}", first, last)));
  return reading;
}

/// Unless the study counts fields, the 2030 of "Total cost (2030): 12.5" is a part of the heading.
std::optional<text::NumberToken> LinePosition::first_token(std::string_view line,
                                                           std::size_t from) const {
  const auto token = text::find_token(line, from, style_);
  if (!token || field_ || from == 0) return token;
  const std::string_view before = line.substr(from, token->number.begin - from);
  const std::size_t close = line.find_first_of(")]", token->number.end);
  const bool is_bracketed = before.find_last_of("([") + 1 > before.find_last_of(")]") + 1 &&
                            before.find_first_of(":=") == std::string_view::npos &&
                            close != std::string_view::npos;
  const bool sign_follows =
      is_bracketed && text::trim(line.substr(close + 1, kLongestGap)).find_first_of(":=") == 0;
  return sign_follows ? text::find_token(line, close + 1, style_) : token;
}

std::optional<evaluate::Reading> LinePosition::read(const LineInText& text, std::size_t from,
                                                    const Place& place) const {
  const std::string_view line = text.line;
  if (characters_) return read_characters(line, place);
  auto token = first_token(line, from);
  const auto gap_from = [&](std::size_t start) {
    return line.substr(start, std::min(token ? token->begin - start : kLongestGap, kLongestGap));
  };
  const std::string_view first_gap = gap_from(from);
  std::size_t start = from;
  for (long long field = 1;; ++field) {
    if (const auto mark = find_missing_value(gap_from(start));
        mark && (token || *mark != "an empty cell"))
      return gives_no_value(line, place, *mark + " is in its place");
    if (!token) return std::nullopt;
    if (has_empty_tab_cell(text, start, token->begin))
      return gives_no_value(line, place, "an empty cell is in its place");
    if (field == field_.value_or(1) || token->number.kind == text::Number::Kind::ambiguous) break;
    start = token->number.end;
    token = text::find_token(line, start, style_);
  }
  const bool follows_label = from > 0 && start == from;
  if (const auto word = follows_label ? find_stray_word(first_gap) : std::nullopt) {
    return gives_no_value(
        line, place,
        *word + " is in its place; if that is part of the heading, add it to the label");
  }
  // In "Cost - 12.5" the dash is far more often a separator than a sign.
  const bool has_joining_dash = follows_label && token->doubt == text::NumberToken::Doubt::dash &&
                                line.substr(from, token->number.begin - from) == " - " &&
                                token->end == token->number.end;
  if (has_joining_dash) token->doubt = text::NumberToken::Doubt::none;
  evaluate::Reading reading = reading_of(*token, line, place);
  if (has_joining_dash) {
    reading.warning = fmt::format(
        "{}: the dash before the number is not read as a minus sign; if that is right, add it to "
        "the label",
        place.file);
  } else if (follows_label &&
             may_be_in_heading(first_gap, line.substr(token->end, kLongestGap), style_)) {
    reading.warning = fmt::format(
        "{}: the number that is read may be part of the heading; if so, add it to the label, or "
        "take field=\"2\"",
        place.file);
  }
  return reading;
}

}  // namespace ballast::adapters
