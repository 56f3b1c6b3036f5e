#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/expression.h"

namespace ballast::study {

/// A <require>: comparisons that a design must meet to be run.
class Condition {
 public:
  using Compile = std::function<text::Expression(std::string_view)>;

  /// Throws InputError at `place` if the formula compares nothing.
  Condition(std::string formula, Place place, const Compile& compile);

  const std::string& formula() const { return formula_; }
  const Place& place() const { return place_; }
  /// The variables that it reads, and those of them that it sets equal to something.
  std::vector<std::size_t> used() const;
  std::vector<std::size_t> equated() const;

  /// 0 if the point meets it, and otherwise above 0: the larger, the further it is from that.
  /// Round-off does not count, so 0.1 + 0.2 <= 0.3 is met.
  double violation(std::span<const double> point) const;

 private:
  /// One of the parts that && joins. Without `right` it is not a plain comparison, and `left` is
  /// all of it.
  struct Clause {
    text::Expression left;
    std::string relation;
    std::optional<text::Expression> right;
  };

  std::string formula_;
  Place place_;
  std::vector<Clause> clauses_;
};

}  // namespace ballast::study
