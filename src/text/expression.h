#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::text {

/// Arithmetic on named values: + - * / ^, comparisons, && ||, `a ? b : c`, pi, and functions
/// such as sqrt, exp, ln, min, max, floor, ceil, round and mod.
/// Copies share their state, so evaluate from one thread at a time.
class Expression {
 public:
  /// Throws InputError at `place` if the text is malformed or uses a name that is not in `names`.
  Expression(std::string_view text, const std::vector<std::string>& names, const Place& place);

  /// `values` follows the order of `names`.
  double operator()(std::span<const double> values) const;

  /// The positions in `names` that the expression reads.
  const std::vector<std::size_t>& used() const { return used_; }

  /// A copy that shares nothing, for another thread.
  Expression separate() const;

 private:
  struct Parsed;
  std::shared_ptr<Parsed> parsed_;
  std::vector<std::size_t> used_;
};

}  // namespace ballast::text
