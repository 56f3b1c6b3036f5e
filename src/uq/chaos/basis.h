#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "ballast/uq/random_inputs.h"

namespace ballast::uq {

/// The polynomial of one germ, of a degree above 0. For a choice, `degree` numbers its contrasts.
struct Factor {
  std::uint16_t germ = 0;
  std::uint16_t degree = 0;

  auto operator<=>(const Factor&) const = default;
};

/// A product of polynomials, by rising germ: the entries of a multi-index that are not 0.
using Term = std::span<const Factor>;

/// A list of terms, packed. The first is always the constant.
class Basis {
 public:
  std::size_t size() const { return starts_.size() - 1; }

  Term operator[](std::size_t index) const {
    return {factors_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }

  void add(Term term);

  /// The highest degree of any one factor.
  int max_degree() const;

 private:
  std::vector<Factor> factors_;
  std::vector<std::uint32_t> starts_{0, 0};
};

/// Keeps the terms whose degrees d satisfy (sum of d^q)^(1/q) <= order. With q = 1 that is the
/// total degree (Coppitters, equation 2.14); a lower q drops interactions first (the hyperbolic
/// truncation of Blatman and Sudret, 2011).
struct Truncation {
  int order = 2;
  double q = 1;
};

/// The number of terms that truncated_basis() would give, found without listing them.
double count_terms(const std::vector<Germ>& germs, const Truncation& truncation);

/// Terms that differ only in their last factor are neighbours in the list.
Basis truncated_basis(const std::vector<Germ>& germs, const Truncation& truncation);

}  // namespace ballast::uq
