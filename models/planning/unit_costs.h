// Net present cost with replacement and salvage: Shim (2023), equations 2.7, 3.1 and 4.1.

#pragma once

#include "ballast/models/components/economics.h"

namespace ballast::models::planning {

struct ProjectTerms {
  Finance finance;
  /// Equation 2.7 discounts every replacement from the project's last year instead.
  bool replacements_when_due = false;
};

/// What a payment of 1 in each year of the project is worth today.
double annuity_worth(const Finance& finance);

/// The constant yearly payment that equals a unit's net present cost. A unit that is on for a share
/// `duty` of the time needs that share of its maintenance, and lasts longer in proportion.
double annual_cost(const Price& price, double life_years, const ProjectTerms& terms,
                   double duty = 1);

}  // namespace ballast::models::planning
