#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/adapters/edits/slot.h"
#include "ballast/text/numbers/number.h"

namespace ballast::adapters {

/// A number in a line of free text.
struct TextNumber {
  /// Why writing another number in its place may not be right.
  enum class Doubt : std::uint8_t {
    none,
    marks,       ///< 1,5 may be one number or two
    multiplier,  ///< 1.2k can be scaled, but not set or shifted
    other,       ///< it is a piece of 1/2 or 3*1.5, or its sign or exponent stands apart
  };
  Slot slot;
  Doubt doubt = Doubt::none;
  std::string problem;  ///< the doubt and its fix, as a message
};

/// The numbers from `begin` to `end`, which lie on one line of `text`. Dates and times are not
/// numbers, and neither are the subscripts and units in brackets before an = or a colon.
///
/// Blanks separate numbers. So does a comma, if `style` has a decimal point and no such mark for
/// thousands, or if it could be nothing else.
std::vector<TextNumber> numbers_in_line(std::string_view text, std::size_t begin, std::size_t end,
                                        text::NumberStyle style);

}  // namespace ballast::adapters
