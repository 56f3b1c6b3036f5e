#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/simulator/reader.h"
#include "ballast/study/element.h"
#include "ballast/text/numbers/number_token.h"

namespace ballast::adapters {

using ReadFunction = std::function<evaluate::Reading(evaluate::Document&)>;

/// How several matches become one value: the attributes `occurrence` and `reduce`.
class Selection {
 public:
  explicit Selection(const study::Element& element);

  bool reduces() const { return !reduction_.empty(); }
  bool averages() const { return reduction_ == "mean"; }
  bool integrates() const { return reduction_ == "integral"; }
  bool takes_last() const { return occurrence_ == -1; }

  /// Takes matches one at a time, and keeps only those that the rule may need.
  class Chooser {
   public:
    explicit Chooser(const Selection& selection) : selection_(selection) {}

    void add(evaluate::Reading match);
    /// False if a next match of this value could not be the choice itself.
    bool would_keep(double value) const;
    bool empty() const { return count_ == 0; }
    /// As `Selection::choose`.
    evaluate::Reading choice(const std::string& file, const std::string& what) const;

   private:
    const Selection& selection_;
    std::size_t count_ = 0;
    double sum_ = 0;
    evaluate::Reading chosen_;
    std::optional<evaluate::Reading> different_;
  };

  /// `matches` is not empty. With no rule they must all agree. `what` names them in errors.
  evaluate::Reading choose(const std::vector<evaluate::Reading>& matches, const std::string& file,
                           const std::string& what) const;

 private:
  std::optional<long long> occurrence_;  ///< from 1; -1 is the last
  std::string reduction_;
};

/// The reading when nothing matches: the attribute `default`. Without one, throws the `problem`.
evaluate::Reading default_reading(std::optional<double> otherwise, const Place& place,
                                  const std::string& problem);

/// The attributes `decimal`, `thousands` and `brackets`.
text::NumberStyle number_style(const study::Element& element);

/// The reading for a number found in `line`, or the error if it is NaN or ambiguous.
evaluate::Reading reading_of(const text::Number& number, std::string_view line, const Place& place);
/// The same for a token, which is also an error if it is ambiguous.
evaluate::Reading reading_of(const text::NumberToken& token, std::string_view line,
                             const Place& place);

/// The reading for `cell`, which must be one number. `line` is shown as its source.
evaluate::Reading reading_of_cell(std::string_view cell, text::NumberStyle style,
                                  std::string_view line, const Place& place);

}  // namespace ballast::adapters
