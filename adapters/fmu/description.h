#pragma once

// An FMU's modelDescription.xml: FMI 2.0, section 2.2, and FMI 3.0, section 2.4.

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::adapters {

struct FmuVariable {
  std::string name;
  /// As FMI 3 names it, such as Float64. FMI 2's Real and Integer are Float64 and Int32.
  std::string type;
  std::uint32_t reference = 0;
  std::string causality;
  std::string variability;
  std::string initial;
  std::string unit;
  std::string description;
  std::string start;
  double min = -HUGE_VAL;
  double max = HUGE_VAL;
  std::vector<std::pair<std::string, double>> items;  ///< of an enumeration
  bool is_array = false;
  std::size_t size = 1;         ///< the number of its values
  bool sizes_an_array = false;  ///< it is a dimension of another variable

  bool is_real() const { return type.starts_with("Float"); }
  bool is_text() const { return type == "String"; }
  bool is_number() const { return !is_text() && type != "Binary" && type != "Clock"; }
  bool is_input() const { return causality == "input"; }
  bool is_parameter() const {
    return causality == "parameter" || causality == "structuralParameter";
  }

  /// Why it cannot be set before a simulation starts; empty if it can.
  std::string why_not_settable() const;
  /// A number, true or false, or the name of an item.
  std::optional<double> parse(std::string_view written) const;
  /// Why it cannot take this value; empty if it can.
  std::string fault_of(double value) const;
};

/// A variable, or one value of an array.
struct FmuValue {
  const FmuVariable* variable = nullptr;
  std::size_t position = 0;
};

struct FmuDescription {
  int version = 2;
  std::string model_name;
  std::string token;       ///< its guid or instantiationToken
  std::string identifier;  ///< the name of its library
  std::string tool;        ///< that exported it
  bool has_variable_step = false;
  /// Its library calls Python without naming a library that has it, as those of pythonfmu do.
  /// `examine_fmu` finds that.
  bool expects_python = false;
  std::optional<double> start, stop, step, tolerance;
  std::vector<FmuVariable> variables;
  std::vector<std::string> error_categories;  ///< those of the standard that it has for its log

  /// Null if there is none.
  const FmuVariable* find(std::string_view name) const;
  /// A variable, or NAME[i] of an array, counted from 1. Throws InputError, without a place, unless
  /// that is one number.
  FmuValue number_named(const std::string& name) const;
  /// `; did you mean ...`
  std::string suggest(std::string_view name) const;
};

/// Throws InputError, naming `file`, unless it describes an FMU of FMI 2 or 3 for co-simulation.
FmuDescription parse_fmu_description(std::string_view xml, const std::string& file);

}  // namespace ballast::adapters
