#include "ballast/adapters/edits/text_numbers.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Where the name of a line ends, if brackets are a part of it, as in `x(1) = 5`. Otherwise 0.
std::size_t end_of_subscripts(std::string_view line) {
  int depth = 0;
  std::size_t closed = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (c == '(' || c == '[' || c == '{') ++depth;
    if ((c == ')' || c == ']' || c == '}') && --depth == 0) closed = at + 1;
    if (depth == 0 && (c == '=' || c == ':')) return closed;
    if (depth == 0 && text::is_digit(c) && (at == 0 || !text::is_word_character(line[at - 1])))
      break;
  }
  return 0;
}

/// The run of digits and of `marks` around the byte `at`.
std::string_view run_around(std::string_view line, std::size_t at, std::string_view marks) {
  const std::string members = "0123456789" + std::string(marks);
  const std::size_t begin = line.find_last_not_of(members, at) + 1;
  std::string_view run = line.substr(begin, line.find_first_not_of(members, at) - begin);
  while (!run.empty() && !text::is_digit(run.back())) run.remove_suffix(1);
  while (!run.empty() && !text::is_digit(run.front())) run.remove_prefix(1);
  return run;
}

/// Such as 2030-01-31, 31/01/2030, 12:30 or the version 1.2.3.
bool is_date_or_version(std::string_view line, std::size_t at) {
  return std::ranges::count(run_around(line, at, ":"), ':') > 0 ||
         std::ranges::any_of(std::string_view("-/."), [&](char mark) {
           const std::string_view run = run_around(line, at, {&mark, 1});
           return std::ranges::count(run, mark) > 1 && run.find("..") == std::string_view::npos &&
                  (mark != '-' || run_around(line, at, "-.") == run);
         });
}

/// Where the piece of the line that starts at `from` ends, so that it holds no separator.
std::size_t end_of_piece(std::string_view line, std::size_t from, text::NumberStyle style) {
  const bool at_commas = style.decimal != ',' && style.thousands != ',' && style.thousands != '.';
  std::string marks = at_commas ? "\t;," : "\t;";
  if (style.thousands != ' ') marks += ' ';
  return std::min(line.find_first_of(marks, from), line.size());
}

}  // namespace

std::vector<TextNumber> numbers_in_line(std::string_view text, std::size_t begin, std::size_t end,
                                        text::NumberStyle style) {
  using Doubt = TextNumber::Doubt;
  using TokenDoubt = text::NumberToken::Doubt;
  const std::string_view line = text.substr(begin, end - begin);
  const bool is_unstated = style.decimal == 0 && style.thousands == 0;
  if (style.decimal == 0) style.decimal = style.thousands == '.' ? ',' : '.';
  style.brackets = text::NumberStyle::Brackets::ignored;
  std::vector<TextNumber> numbers;
  for (std::size_t start = end_of_subscripts(line); start < line.size();) {
    const std::string_view piece = line.substr(start, end_of_piece(line, start, style) - start);
    for (auto token = text::find_token(piece, 0, style); token;
         token = text::find_token(piece, token->number.end, style)) {
      const text::Number& number = token->number;
      const std::size_t digit =
          start + std::min(piece.find_first_of("0123456789", number.begin), number.end - 1);
      const bool is_finite = number.kind != text::Number::Kind::not_finite;
      if (!is_finite ? piece[number.begin] == '*' : is_date_or_version(line, digit)) continue;
      TextNumber found{{.begin = begin + start + number.begin,
                        .end = begin + start + number.end,
                        .number = is_finite ? std::optional(number.value) : std::nullopt,
                        .decimal = style.decimal,
                        .is_void = !is_finite}};
      const std::string_view run = run_around(line, digit, ".,");
      if (is_unstated && run.find(',') != std::string_view::npos &&
          (text::parse_number(run, {.decimal = ','}) || text::parse_number(run, {'.', ','}))) {
        found.doubt = Doubt::marks;
        found.problem = fmt::format(
            "\"{}\" may be one number or several; give the <input> decimal=\".\" if commas "
            "separate numbers, or else decimal=\",\" or thousands=\",\"",
            run);
      } else if (token->doubt == TokenDoubt::prefix) {
        found.doubt = Doubt::multiplier;
        found.problem = fmt::format(
            "the letter in \"{}\" may be a multiplier; scale the number, or use a regex whose "
            "group says whether the letter is replaced",
            text::excerpt(piece));
      } else if (is_finite &&
                 (token->doubt == TokenDoubt::joined ||
                  text::parse_number(piece.substr(number.begin, number.end - number.begin),
                                     style) != number.value)) {
        found.doubt = Doubt::other;
        found.problem = fmt::format(
            "\"{}\" is not one plain number; write it as one, or pick its part with a regex",
            text::excerpt(piece));
      }
      numbers.push_back(std::move(found));
    }
    start += piece.size() + 1;
  }
  return numbers;
}

}  // namespace ballast::adapters
