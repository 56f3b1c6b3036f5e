#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/reader.h"
#include "ballast/study/element.h"
#include "ballast/text/number.h"

namespace ballast::adapters {

using ReadFunction = std::function<evaluate::Reading(evaluate::Document&)>;

/// How several matches become one value: the attributes `occurrence` and `reduce`.
class Selection {
 public:
  explicit Selection(const study::Element& element);

  bool reduces() const { return !reduction_.empty(); }

  /// `matches` is not empty. With no rule they must all agree. `what` names them in errors.
  evaluate::Reading choose(const std::vector<evaluate::Reading>& matches, const std::string& file,
                           const std::string& what) const;

 private:
  std::optional<long long> occurrence_;  ///< from 1; -1 is the last
  std::string reduction_;
};

/// The attributes `decimal` and `thousands`.
text::NumberStyle number_style(const study::Element& element);

/// The reading for a number found in `line`, or the error if it is NaN or ambiguous.
evaluate::Reading reading_of(const text::Number& number, std::string_view line, const Place& place);

/// The reading for `cell`, which must be one number. `line` is shown as its source.
evaluate::Reading reading_of_cell(std::string_view cell, text::NumberStyle style,
                                  std::string_view line, const Place& place);

}  // namespace ballast::adapters
