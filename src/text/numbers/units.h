#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace ballast::text {

/// A unit that is common in energy studies. A value in it is `value * factor + offset` in joules,
/// seconds, metres, kilograms and kelvins.
struct Unit {
  enum Base { energy, time, length, mass, temperature, money, kBases };
  double factor = 1;
  double offset = 0;
  std::array<int, kBases> powers{};
  std::string currency;

  /// Whether one can be converted to the other.
  bool measures_same_as(const Unit& other) const {
    return powers == other.powers && currency == other.currency;
  }
  /// Converts a value from this unit to another of the same dimension.
  double convert(double value, const Unit& to) const;
};

/// Reads "kW", "kWh/m²", "W m-2", "EUR per MWh", "°C" or "%", with or without brackets.
std::optional<Unit> parse_unit(std::string_view written);

/// Joins a detached prefix, so that "k Wh" is read as "kWh" and not as watt-hours.
std::string with_prefixes_joined(std::string_view text);

/// "Power (kW)", "Power [kW]" or "Power in kW", taken apart. The unit need not be a known one if it
/// is in brackets.
struct Heading {
  std::string_view name;
  std::string_view unit;
};
Heading split_heading(std::string_view heading);

}  // namespace ballast::text
