#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "ballast/adapters/outputs/selection.h"

namespace ballast::adapters {

/// A line, and the text that it lies in.
struct LineInText {
  std::string_view all;
  std::string_view line;
};

/// Where the value is on a line: the attributes `field`, `chars` and `packed`.
class LinePosition {
 public:
  explicit LinePosition(const study::Element& output);

  /// `from` is where the label ends, or 0 if the line has none. Nothing if there is neither a value
  /// nor a sign of a missing one.
  std::optional<evaluate::Reading> read(const LineInText& text, std::size_t from,
                                        const Place& place) const;

 private:
  std::optional<evaluate::Reading> read_characters(std::string_view line, const Place& place) const;
  std::optional<text::NumberToken> first_token(std::string_view line, std::size_t from) const;

  text::NumberStyle style_;
  std::optional<long long> field_;
  std::optional<std::array<std::size_t, 2>> characters_;
  bool is_packed_;
};

/// The error for a line on which `instead` is in the value's place.
evaluate::Reading gives_no_value(std::string_view line, const Place& place,
                                 const std::string& instead = "");

}  // namespace ballast::adapters
