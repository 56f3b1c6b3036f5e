#include "ballast/text/numbers/number_token.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

using Doubt = NumberToken::Doubt;
using Spellings = std::initializer_list<std::string_view>;

/// The hyphen, the minus sign, and the en dash that word processors put in its place.
const Spellings kMinusSigns{"-", "−", "–"};
const Spellings kCurrencies{"US$", "R$",  "A$",  "C$",  "$",   "€",   "£",   "¥",   "₹",   "₩",
                            "₽", "₺",   "₦",   "EUR", "USD", "GBP", "CHF", "DKK", "SEK", "NOK",
                            "JPY", "CNY", "INR", "AUD", "CAD", "NZD", "BRL", "ZAR", "PLN", "CZK",
                            "MXN", "KRW", "kr.", "kr",  "zł",  "Rs.", "Rs"};
/// The multipliers of finance and of SPICE. "m", "K" and "T" are left out: they are more often
/// units.
const Spellings kPrefixes{"k", "M", "G", "B", "bn", "Meg", "meg", "MEG", "u", "µ", "n", "p"};

std::size_t leading(std::string_view text, Spellings spellings) {
  for (const std::string_view each : spellings) {
    if (text.starts_with(each)) return each.size();
  }
  return 0;
}

std::size_t trailing(std::string_view text, Spellings spellings) {
  for (const std::string_view each : spellings) {
    if (text.ends_with(each)) return each.size();
  }
  return 0;
}

char character(std::string_view text, std::size_t at) { return at < text.size() ? text[at] : '\0'; }
char last_of(std::string_view text) { return text.empty() ? '\0' : text.back(); }

bool starts_with_word(std::string_view text, Spellings words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return text.starts_with(word) && !is_letter(character(text, word.size()));
  });
}

std::string_view without_leading_blanks(std::string_view text) {
  while (const std::size_t blank = leading(text, {" ", "\xC2\xA0"})) text.remove_prefix(blank);
  return text;
}

std::string_view without_trailing_blanks(std::string_view text) {
  while (const std::size_t blank = trailing(text, {" ", "\xC2\xA0"})) text.remove_suffix(blank);
  return text;
}

/// Takes a whole number, in ordinary or raised digits, off the front of `text`.
std::optional<int> take_power(std::string_view& text) {
  static constexpr std::array<std::string_view, 10> kRaised{"⁰", "¹", "²", "³", "⁴",
                                                            "⁵", "⁶", "⁷", "⁸", "⁹"};
  const std::size_t minus = std::max(leading(text, kMinusSigns), leading(text, {"⁻"}));
  text.remove_prefix(minus > 0 ? minus : leading(text, {"+", "⁺"}));
  std::optional<int> power;
  while (!text.empty()) {
    const auto* raised = std::find_if(kRaised.begin(), kRaised.end(),
                                      [&](std::string_view one) { return text.starts_with(one); });
    if (raised == kRaised.end() && !is_digit(text[0])) break;
    const int digit =
        is_digit(text[0]) ? text[0] - '0' : static_cast<int>(raised - kRaised.begin());
    power = std::min(power.value_or(0) * 10 + digit, 9999);
    text.remove_prefix(is_digit(text[0]) ? 1 : raised->size());
  }
  return power && minus > 0 ? -*power : power;
}

/// Takes the exponents that `number_at` leaves: ×10^3, Q+03, E−03, and old Fortran's "E 03".
std::optional<int> take_written_exponent(std::string_view& text, bool has_fraction) {
  std::string_view rest = without_leading_blanks(text);
  if (const std::size_t times = leading(rest, {"×", "x", "*", "·"})) {
    rest = without_leading_blanks(rest.substr(times));
    if (!rest.starts_with("10") || is_digit(character(rest, 2))) return std::nullopt;
    rest.remove_prefix(2);
    const std::size_t mark = leading(rest, {"^", "**"});
    if (mark == 0 && (character(rest, 0) & 0x80) == 0) return std::nullopt;
    rest.remove_prefix(mark);
  } else if (leading(text, {"E ", "D "}) > 0 && has_fraction && is_digit(character(text, 3))) {
    rest = text.substr(2);
  } else if (leading(text, {"Q+", "Q-", "e−", "E−", "e–", "E–"}) > 0) {
    rest = text.substr(1);
  } else {
    return std::nullopt;
  }
  const auto power = take_power(rest);
  if (power) text = rest;
  return power;
}

/// Gives the number the text from its start to `end`, spelt as `from_chars` reads it.
void respell(Number& number, const std::string& spelling, std::size_t end,
             std::chars_format format = std::chars_format::general) {
  const bool negative = std::signbit(number.value);
  const auto parsed =
      std::from_chars(spelling.data(), spelling.data() + spelling.size(), number.value, format);
  if (parsed.ec != std::errc{}) number.kind = Number::Kind::not_finite;
  number.value = negative ? -std::abs(number.value) : std::abs(number.value);
  number.end = end;
}

/// Extends the number through C's 0x1.8p+1, Python's 1_000, and exponents in other spellings.
void extend_digits(std::string_view line, Number& number) {
  const std::string_view digits = line.substr(number.begin, number.end - number.begin);
  std::string_view rest = line.substr(number.end);
  if (rest.empty()) return;
  const auto length_of = [&](std::size_t from, std::string_view characters) {
    return std::min(rest.find_first_not_of(characters, from), rest.size());
  };
  if (number.value == 0 && (rest[0] == 'x' || rest[0] == 'X') && digits.ends_with('0') &&
      digits.size() <= 2) {
    std::size_t length = length_of(1, "0123456789abcdefABCDEF.");
    if (length == 1) return;
    if (leading(rest.substr(length), {"p", "P"}) > 0) length = length_of(length + 2, "0123456789");
    number.resolution = 0;
    return respell(number, std::string(rest.substr(1, length - 1)), number.end + length,
                   std::chars_format::hex);
  }
  if (rest[0] == '_' && length_of(1, "0123456789") == 4) {
    const std::size_t length = length_of(0, "0123456789_.");
    const std::string plain =
        replace_all(std::string(digits).append(rest.substr(0, length)), "_", "");
    if (const auto whole = whole_number(plain, {.decimal = '.'}))
      number = {whole->kind, whole->value, whole->resolution, number.begin, number.end + length};
    return;
  }
  if (const auto power = take_written_exponent(rest, number.resolution < 1)) {
    number.resolution *= std::pow(10.0, *power);
    const std::string mantissa = fmt::format("{}", std::abs(number.value));
    if (mantissa.find('e') == std::string::npos)
      respell(number, fmt::format("{}e{}", mantissa, *power), line.size() - rest.size());
  }
}

/// Works outwards from the digits, and moves the token's ends over what belongs to it.
class TokenContext {
 public:
  TokenContext(std::string_view line, std::size_t from, const Number& number, NumberStyle style)
      : line_(line),
        from_(from),
        style_(style),
        token_{.number = number, .begin = number.begin, .end = number.end},
        digits_(line.substr(number.begin, number.end - number.begin)),
        has_sign_(leading(digits_, kMinusSigns) > 0 || digits_[0] == '+') {}

  NumberToken read() {
    if (is_joined()) {
      token_.doubt = Doubt::joined;
      return token_;
    }
    take_leading_sign();
    if (take_leading_currency()) take_leading_sign();
    take_prefix();
    take_trailing_sign();
    if (take_trailing_currency()) take_trailing_sign();
    take_brackets();
    take_loose_marks();
    return token_;
  }

 private:
  std::string_view before() const { return line_.substr(from_, token_.begin - from_); }
  std::string_view after() const { return line_.substr(token_.end); }
  void start_after(std::string_view text) { token_.begin = from_ + text.size(); }
  void end_before(std::string_view text) { token_.end = line_.size() - text.size(); }
  void negate() {
    token_.number.value = -token_.number.value;
    has_sign_ = true;
  }

  /// Fixed columns run together at a minus sign, as in 1.024-0.1477. So do the whole numbers in a
  /// date.
  bool is_joined() const {
    constexpr std::string_view kJoiners = "/:^'_*";
    const auto has_point = [](std::string_view text) {
      return text.find_first_of(".,") != std::string_view::npos;
    };
    const auto next = number_at(after(), 0, style_);
    if (next && has_point(digits_) && leading(after().substr(next->end), {"j", "i"}) > 0 &&
        !is_letter(character(after(), next->end + 1)))
      return true;
    const std::size_t dash = leading(after(), kMinusSigns);
    if (dash > 0 && is_digit(character(after(), dash)) && !has_point(digits_) &&
        !(next && has_point(after().substr(0, next->end))))
      return true;
    const std::size_t mark = std::max<std::size_t>(1, leading(after(), {"**", "^-"}));
    if ((kJoiners.find(character(after(), 0)) != std::string_view::npos ||
         character(after(), 0) == '.') &&
        is_digit(character(after(), mark)))
      return true;
    if (leading(after(), {"e+", "e-", "E+", "E-"}) > 0 || after() == "e" || after() == "E")
      return true;

    std::string_view earlier = before();
    const bool by_mark = kJoiners.find(last_of(earlier)) != std::string_view::npos;
    if (by_mark) earlier.remove_suffix(1);
    if (before().ends_with('/') && is_letter(last_of(earlier))) return true;  // EUR/100km
    if (!is_digit(last_of(earlier))) return false;
    earlier = earlier.substr(0, earlier.find_last_not_of("0123456789") + 1);
    if (is_letter(last_of(earlier))) return false;  // The digits end a word, as in CO2:5.
    return by_mark || (!has_point(digits_) && last_of(earlier) != '.' && last_of(earlier) != ',');
  }

  void take_leading_sign() {
    std::string_view rest = before();
    const std::size_t minus = has_sign_ ? 0 : trailing(rest, kMinusSigns);
    if (minus == 0) return;
    rest.remove_suffix(minus);
    start_after(rest);
    token_.number.begin = token_.begin;
    negate();
  }

  bool take_leading_currency() {
    std::string_view rest = without_trailing_blanks(before());
    const std::size_t length = trailing(rest, kCurrencies);
    const bool is_code = length > 0 && is_letter(rest[rest.size() - length]);
    rest.remove_suffix(length);
    // In "12 EUR 15" the currency is the first number's.
    if (length == 0 || (is_code && is_letter(last_of(rest))) ||
        is_digit(last_of(without_trailing_blanks(rest))))
      return false;
    start_after(rest);
    return has_currency_ = true;
  }

  void take_prefix() {
    const bool of_money = has_currency_ && starts_with_word(after(), {"K", "m"});
    if (!of_money && (!starts_with_word(after(), kPrefixes) || currency_length(after().substr(1))))
      return;
    token_.end += of_money ? 1 : leading(after(), {"Meg", "meg", "MEG", "bn", "µ"});
    token_.end = std::max(token_.end, token_.number.end + 1);
    token_.doubt = Doubt::prefix;
  }

  void take_trailing_sign() {
    const std::size_t minus = has_sign_ ? 0 : leading(after(), kMinusSigns);
    const char next = character(after(), minus);
    if (minus == 0 || is_word_character(next) || next == '-' || next == '>' ||
        (next == '.' && is_digit(character(after(), minus + 1))))
      return;
    // The price "12.-" has no cents.
    if (!is_digit(digits_.back())) token_.doubt = Doubt::dash;
    token_.number.end = token_.end += minus;
    negate();
  }

  bool take_trailing_currency() {
    const std::string_view rest = after().substr(leading(after(), {" ", "\xC2\xA0"}));
    const std::size_t length = has_currency_ ? 0 : currency_length(rest);
    if (length == 0 || number_at(rest, length)) return false;
    end_before(rest.substr(length));
    return has_currency_ = true;
  }

  /// Brackets of a call, as in np.float64(12.5), or around a signed number, are not a sign.
  void take_brackets() {
    std::string_view left = without_trailing_blanks(before());
    const std::string_view right = without_leading_blanks(after().substr(leading(after(), {"%"})));
    if (has_sign_ || !left.ends_with('(') || !right.starts_with(')')) return;
    left.remove_suffix(1);
    if (is_word_character(last_of(left)) && trailing(left, kCurrencies) == 0) return;
    start_after(left);
    end_before(right.substr(1));
    if (!has_currency_ && !take_leading_currency()) take_trailing_currency();
    if (style_.brackets == NumberStyle::Brackets::ignored) return;
    if (has_currency_ || style_.brackets == NumberStyle::Brackets::negative) {
      negate();
    } else {
      token_.doubt = Doubt::brackets;
    }
  }

  void take_loose_marks() {
    const std::string_view left = without_trailing_blanks(before());
    const std::string_view right = without_leading_blanks(after());
    const std::size_t dash = trailing(left, kMinusSigns);
    const std::string_view further = left.substr(0, left.size() - dash);
    const bool touches = left.size() == before().size();
    // A dash stands alone between blanks, or ends a row of them that runs into the digits.
    if (dash > 0 &&
        (touches || (trailing(further, kMinusSigns) == 0 && !is_word_character(last_of(further)) &&
                     left.size() + 1 == before().size()))) {
      start_after(further);
      token_.doubt = Doubt::dash;
    } else if (const std::size_t bound = trailing(left, {"<=", "<", "≤", ">=", "≥", " >", "=>"});
               bound > 0 && !left.ends_with("=>") && (touches || left.back() != '>')) {
      start_after(left.substr(0, left.size() - bound));
      token_.doubt = Doubt::bound;
    }
    if (starts_with_word(right, {"CR", "DR"}) && right.size() + 1 >= after().size()) {
      end_before(right.substr(2));
      token_.doubt = Doubt::dash;
    }
  }

  std::string_view line_;
  std::size_t from_;
  NumberStyle style_;
  NumberToken token_;
  std::string_view digits_;
  bool has_sign_;
  bool has_currency_ = false;
};

/// As `find_number`, which takes the digits of EUR12.5 for a part of a word.
std::optional<Number> find_digits(std::string_view line, std::size_t from, NumberStyle style) {
  const auto found = find_number(line, from, style);
  for (std::size_t at = from; at < (found ? found->begin : line.size()); ++at) {
    if (!is_letter(line[at]) || (at > from && is_word_character(line[at - 1]))) continue;
    const std::size_t code = currency_length(line.substr(at));
    const auto amount = code > 0 ? number_at(line, at + code, style) : std::nullopt;
    // EUR2020 is the money of that year.
    if (amount && (amount->resolution != 1 || amount->value < 1900 || amount->value > 2100))
      return amount;
  }
  return found;
}

}  // namespace

std::size_t currency_length(std::string_view text) {
  const std::size_t length = leading(text, kCurrencies);
  return length > 0 && is_letter(text[length - 1]) && is_letter(character(text, length)) ? 0
                                                                                         : length;
}

std::optional<NumberToken> find_token(std::string_view line, std::size_t from, NumberStyle style) {
  auto number = find_digits(line, from, style);
  if (!number) return std::nullopt;
  if (number->kind == Number::Kind::finite) extend_digits(line, *number);
  return TokenContext(line, from, *number, style).read();
}

std::optional<NumberToken> whole_token(std::string_view cell, NumberStyle style) {
  cell = trim(cell);
  if (const auto plain = whole_number(cell, style))
    return NumberToken{.number = *plain, .end = cell.size()};
  const auto token = find_token(cell, 0, style);
  const bool is_whole = token && token->begin == 0 && token->end == cell.size();
  return is_whole && token->doubt != Doubt::bound && token->doubt != Doubt::prefix ? token
                                                                                   : std::nullopt;
}

std::optional<double> token_value(std::string_view cell, NumberStyle style) {
  if (const auto plain = parse_number(cell, style)) return plain;
  if (std::none_of(cell.begin(), cell.end(), is_digit)) return std::nullopt;
  const auto token = whole_token(cell, style);
  return token && token->is_sure() ? std::optional(token->number.value) : std::nullopt;
}

std::optional<NumberToken> token_around(std::string_view line, std::size_t begin, std::size_t end,
                                        NumberStyle style) {
  // The longest possible number. Starting this near keeps a file of one long line from taking
  // quadratic time.
  constexpr std::size_t kReach = 100;
  std::size_t from = begin > kReach ? line.find_first_of(" \t,;=:", begin - kReach) + 1 : 0;
  if (from > begin || (from == 0 && begin > kReach)) from = begin - kReach;
  const std::size_t origin = from;
  while (const auto number = find_digits(line.substr(0, end + kReach), from, style)) {
    Number digits = *number;
    if (digits.kind == Number::Kind::finite) extend_digits(line, digits);
    if (digits.begin >= end) break;
    if (digits.end > begin) return TokenContext(line, origin, digits, style).read();
    from = digits.end;
  }
  return std::nullopt;
}

std::string describe_doubt(const NumberToken& token, std::string_view line) {
  const std::string written = excerpt(line.substr(token.begin, token.end - token.begin));
  if (token.number.kind == Number::Kind::not_finite)
    return written + " was found where a number was expected";
  if (token.number.kind == Number::Kind::ambiguous) {
    return fmt::format(
        "\"{}\" is ambiguous; specify its separators with decimal=\",\" or decimal=\".\", and "
        "thousands=\"...\"",
        written);
  }
  switch (token.doubt) {
    case Doubt::brackets:
      return fmt::format(
          "\"{}\" may be negative; specify brackets=\"negative\" or brackets=\"ignore\"", written);
    case Doubt::dash:
      return fmt::format(
          "the sign of \"{}\" is not clear; if the mark is not a sign, put it in the label or the "
          "regex",
          written);
    case Doubt::joined:
      return fmt::format(
          "{} is only part of a date, a time, a fraction or another number in \"{}\"; to read it "
          "anyway, use a regex that includes the separator",
          written, excerpt(line));
    case Doubt::prefix:
      return fmt::format(
          "the letter in \"{}\" may be a multiplier; make the simulator print plain numbers, or "
          "use a regex that has the letter after its group",
          written);
    case Doubt::bound:
      return fmt::format(
          "\"{}\" is a bound, not a value; to read it as a value, put the sign in the label",
          written);
    case Doubt::none:
      break;
  }
  return "";
}

}  // namespace ballast::text
