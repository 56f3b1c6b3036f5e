#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/uq/marginal.h"

namespace ballast::study {

/// What is known of one uncertain input: a distribution, or a probability box.
struct Uncertainty {
  uq::Marginal marginal = uq::Distribution::normal(0, 1);
  /// The draw that counts as nominal, if that is not the mean.
  std::optional<double> nominal_draw;

  double nominal() const { return nominal_draw ? *nominal_draw : marginal.nominal(); }
  bool is_imprecise() const { return marginal.is_imprecise(); }
  /// Whether draws can be negative although the mean is positive, so that truncation could help.
  bool can_cross_zero() const;
};

/// Reads the distribution of an <uncertain> or a <tolerance>. It refuses every attribute but the
/// distribution's own and `other_attributes`. A tolerance's normal distribution needs no mean.
Uncertainty parse_uncertainty(const Element& element,
                              const std::vector<std::string>& other_attributes);

/// Reads an <uncertain> with a distribution, together with its `type` and its `value`. An integer
/// with very many values keeps a continuous distribution, whose draws must be rounded.
Uncertainty parse_uncertain_number(const Element& element);

}  // namespace ballast::study
