#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ballast/text/error.h"

namespace ballast::adapters {

/// A value in a user's file that an edit has picked, and how another is written in its place.
struct Slot {
  /// How text is kept from becoming the file's own syntax.
  enum class Quoting : std::uint8_t { none, cell, json, yaml, toml, ini, namelist, xml, cdata };

  std::size_t begin = 0;  ///< of the value as it is written, with its quotes
  std::size_t end = 0;
  std::optional<double> number;
  Quoting quoting = Quoting::none;
  char decimal = '.';
  char separator = 0;  ///< between cells
  /// The bytes at either end that stay around a number: quotes, or a currency.
  std::uint8_t lead = 0;
  std::uint8_t trail = 0;
  /// It holds no value, or an infinite one. Scaling and shifting leave it as it is.
  bool is_void = false;
};

/// The slot of a value that may be in quotes. `content` is what they hold.
Slot slot_of(std::string_view source, std::size_t begin, std::size_t end, std::string_view content,
             std::optional<double> number, Slot::Quoting quoting);

/// How a slot's number is written, which one in its place follows: 4.0 for a real one, 1.5d0 for
/// Fortran's.
struct Manner {
  bool is_real = false;
  char exponent_letter = 'e';
};

Manner manner_of(const Slot& slot, std::string_view source);

void append_number(std::string& into, double value, const Slot& slot, Manner manner,
                   std::string_view source);

/// Appends a number as the user's format wrote it.
void append_formatted(std::string& into, std::string_view digits, const Slot& slot,
                      std::string_view source);

/// Appends text, in quotes or with escapes where the file's syntax needs them. Throws InputError at
/// `edit` if it has no way to hold the text.
void append_text(std::string& into, std::string_view text, const Slot& slot,
                 std::string_view source, const Place& edit);

/// `value` to 15 digits, so that 1400 times 1.1 is written as 1540.
double without_round_off(double value);

}  // namespace ballast::adapters
