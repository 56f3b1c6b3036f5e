#include "ballast/adapters/outputs/number_cut.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

using Doubt = text::NumberToken::Doubt;

/// The two sides of a part of a line.
struct Sides {
  Sides(std::string_view line, std::string_view part)
      : before(line.substr(0, static_cast<std::size_t>(part.data() - line.data()))),
        after(line.substr(before.size() + part.size())) {}

  std::string_view before;
  std::string_view after;
};

/// Whether there are digits directly beside the part, whatever they belong to.
bool splits_digits(std::string_view part, const Sides& sides) {
  const auto is_numeral = [](char c) { return text::is_digit(c) || c == '.'; };
  const std::string_view before = sides.before;
  return (!before.empty() && text::is_digit(before.back()) && is_numeral(part.front())) ||
         (before.size() > 1 && before.back() == '.' && text::is_digit(before.end()[-2]) &&
          text::is_digit(part.front())) ||
         (!sides.after.empty() && text::is_digit(sides.after[0]) && is_numeral(part.back()));
}

/// The part with the characters on either side that numbers are made of.
std::string_view run_of_digits(std::string_view part, const Sides& sides) {
  constexpr std::string_view kNumerals = "0123456789.";
  const std::size_t left = sides.before.size() - (sides.before.find_last_not_of(kNumerals) + 1);
  const std::size_t right = std::min(sides.after.find_first_not_of(kNumerals), sides.after.size());
  return {part.data() - left, left + part.size() + right};
}

/// The digits after the point, and those of the exponent: what a format fixes.
std::string format_of(std::string_view number) {
  std::string format(number.substr(std::min(number.find('.'), number.size())));
  std::replace_if(format.begin(), format.end(), text::is_digit, '0');
  std::replace(format.begin(), format.end(), '-', '+');
  return format;
}

/// Whether each side that the part touches is a whole number of the part's own format.
bool touches_only_its_like(std::string_view part, const Sides& sides) {
  const std::string format = format_of(part);
  if (format.empty()) return false;
  if (!sides.before.empty() && text::is_digit(sides.before.back()) &&
      format_of(sides.before.substr(sides.before.size() -
                                    std::min(sides.before.size(), format.size()))) != format)
    return false;
  if (!sides.before.empty() &&
      std::string_view("-.").find(sides.before.back()) != std::string_view::npos)
    return false;
  const std::size_t point = sides.after.find_first_not_of("0123456789");
  if (point == 0 || sides.after.empty())
    return !sides.after.starts_with('.') && sides.after.find_first_of("eEdD") != 0;
  return point != std::string_view::npos &&
         format_of(sides.after.substr(point, format.size())) == format;
}

}  // namespace

Cut cut_of(std::string_view line, std::string_view part, text::NumberStyle style) {
  part = text::trim(part);
  const auto alone = text::whole_token(part, style);
  if (!alone || !alone->is_sure()) return {};
  const Sides sides(line, part);
  const std::size_t begin = sides.before.size();
  const std::size_t end = begin + part.size();
  auto token = text::token_around(line, begin, end, style);
  // The digits of a name, as in float64(12.5), are not a number. Those that end a word may be:
  // x12.5.
  if (!token && sides.after.starts_with('(')) return {line, true};
  if (!token) token = text::find_token(line, begin, style);
  if (!token) return {};
  Cut cut{line.substr(token->begin, token->end - token->begin)};
  const bool splits = splits_digits(part, sides);
  if (splits && cut.whole.size() <= part.size()) cut.whole = run_of_digits(part, sides);
  if (token->is_sure() && token->number.value == alone->number.value && !splits) return {};

  if (token->doubt == Doubt::joined) {
    const auto joins = [](std::string_view mark, std::string_view beyond) {
      return mark.find_first_of("/:-_'^*") == 0 && !beyond.empty() && text::is_digit(beyond[0]);
    };
    if (begin > 1 && joins(line.substr(begin - 1, 1), line.substr(begin - 2)))
      cut.left_mark = line.substr(begin - 1, 1);
    if (end + 1 < line.size() && joins(line.substr(end, 1), line.substr(end + 1)))
      cut.right_mark = line.substr(end, 1);
    cut.whole = line;
  } else if (token->number.kind == text::Number::Kind::ambiguous) {
    if (token->number.begin < begin) cut.left_mark = line.substr(begin - 1, 1);
    if (token->number.end > end) cut.right_mark = line.substr(end, 1);
  } else if (!token->is_sure()) {
    if (token->begin < begin) cut.left_mark = line.substr(sides.before.find_last_not_of(' '), 1);
    if (token->end > end && cut.left_mark.empty()) cut.right_mark = sides.after.substr(0, 1);
  }
  const bool loses_sign = (token->number.value < 0) != (alone->number.value < 0) &&
                          token->doubt != Doubt::joined && token->doubt != Doubt::dash;
  cut.is_certain = splits || loses_sign || (cut.left_mark.empty() && cut.right_mark.empty()) ||
                   cut.left_mark == "." || cut.right_mark == ".";
  return cut;
}

Cut cut_of_columns(std::string_view line, std::string_view part, text::NumberStyle style) {
  const Cut cut = cut_of(line, part, style);
  if (!cut.exists()) return cut;
  const auto is_harmless = [](std::string_view mark) {
    return mark.empty() || mark.find_first_of(" /:-") == 0;
  };
  part = text::trim(part);
  const Sides sides(line, part);
  const bool loses_dash = cut.left_mark == "-" && cut.whole.starts_with('-');
  if (!cut.is_certain)
    return is_harmless(cut.left_mark) && is_harmless(cut.right_mark) && !loses_dash ? Cut() : cut;
  const bool touches = (!sides.before.empty() && text::is_digit(sides.before.back())) ||
                       (!sides.after.empty() && text::is_digit(sides.after[0]));
  return touches && touches_only_its_like(part, sides) ? Cut() : cut;
}

std::string describe_cut(const Cut& cut, std::string_view part, const std::string& columns) {
  return fmt::format(
      "the columns {} take \"{}\" out of \"{}\"; widen them, or give packed=\"true\" if the "
      "fields touch",
      columns, text::trim(part), text::excerpt(cut.whole));
}

}  // namespace ballast::adapters
