#pragma once

#include <array>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "ballast/models/system.h"

namespace ballast::models {

/// The values that an input may take, both ends included.
struct Range {
  double min = 0;
  double max = std::numeric_limits<double>::infinity();
};

constexpr Range kNonNegative{};
constexpr Range kPositive{.min = 1e-6};
constexpr Range kFraction{0, 1};
/// A component's size, in kW, kWh or litres.
constexpr Range kSize{0, 1e9};
/// A price that may be normally distributed, and so sometimes negative.
constexpr Range kAnyPrice{-1e6, 1e6};

constexpr std::array<std::string_view, 2> kNoOrYes{"no", "yes"};

/// Hands out a point's inputs in order. A system has one function that takes them, naming each as
/// it goes; run once with no row, the same function lists them, so the two cannot disagree.
class InputRow {
 public:
  explicit InputRow(std::span<const double> values) : values_(values) {}
  explicit InputRow(std::vector<InputSpec>& specs) : specs_(&specs) {}

  /// A name in two pieces, for inputs that several components have: {"tank", "_capex"}.
  struct Name {
    Name(const char* whole) : start(whole) {}
    Name(std::string_view first, std::string_view second) : start(first), end(second) {}
    std::string_view start;
    std::string_view end;
  };

  double number(Name name, double default_value, std::string_view unit, Range range,
                std::string_view description);
  int integer(Name name, int default_value, Range range, std::string_view description);
  /// The position of the chosen word. The first is the default.
  int choice(Name name, std::span<const std::string_view> words, std::string_view description);

 private:
  std::span<const double> values_;
  std::size_t next_ = 0;
  std::vector<InputSpec>* specs_ = nullptr;
};

/// Takes a point's outputs in order, or lists them, as InputRow does for inputs.
class OutputRow {
 public:
  explicit OutputRow(std::span<double> values) : values_(values) {}
  explicit OutputRow(std::vector<OutputSpec>& specs) : specs_(&specs) {}

  void put(std::string_view name, double value, std::string_view unit,
           std::string_view description);

 private:
  std::span<double> values_;
  std::size_t next_ = 0;
  std::vector<OutputSpec>* specs_ = nullptr;
};

}  // namespace ballast::models
