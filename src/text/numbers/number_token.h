#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ballast/text/numbers/number.h"

namespace ballast::text {

/// A number in a program's output, with all that belongs to it: the sign before a currency in
/// -$12.5, the sign after the digits in 12.5-, the power of ten in 1.5×10^3. Every reader of
/// outputs and tables takes its numbers from here.
struct NumberToken {
  /// Why the value may not be what the text means.
  enum class Doubt {
    none,
    brackets,  ///< (12.5), which accountants mean as negative
    dash,      ///< - 12.5 or 12.5 CR, where the sign is not clear
    joined,    ///< a piece of 12:30, 1/2, 2024-01-31 or 1+2j
    prefix,    ///< 1.2k
    bound,     ///< <5
  };
  /// The value. Its `begin` and `end` span the sign, the digits and the exponent.
  Number number;
  Doubt doubt = Doubt::none;
  /// The full text, with the currency, the brackets and whatever makes it ambiguous.
  std::size_t begin = 0;
  std::size_t end = 0;

  bool is_sure() const { return number.kind == Number::Kind::finite && doubt == Doubt::none; }
};

/// The first token from `from` on. Nothing before `from` counts as a part of it.
std::optional<NumberToken> find_token(std::string_view line, std::size_t from,
                                      NumberStyle style = {});

/// The token that is all of `cell`, white space aside.
std::optional<NumberToken> whole_token(std::string_view cell, NumberStyle style = {});

/// The value of `cell` if it is one token and is not ambiguous.
std::optional<double> token_value(std::string_view cell, NumberStyle style = {});

/// What is wrong with an ambiguous token, and how to fix it.
std::string describe_doubt(const NumberToken& token, std::string_view line);

/// The token of `line` that the bytes from `begin` to `end` are a part of, with its context.
std::optional<NumberToken> token_around(std::string_view line, std::size_t begin, std::size_t end,
                                        NumberStyle style = {});

/// The length of the currency's sign or code at the start of `text`, or 0.
std::size_t currency_length(std::string_view text);

}  // namespace ballast::text
