#include "ballast/models/planning/unit_costs.h"

#include <cmath>

namespace ballast::models::planning {

double annuity_worth(const Finance& finance) {
  Ledger ledger(finance);
  ledger.install(1, {.capex = 1});
  return 1 / ledger.annual_cost();
}

double annual_cost(const Price& price, double life_years, const ProjectTerms& terms, double duty) {
  const double years = terms.finance.years;
  const auto worth_at = [&](double year) { return std::pow(1 + terms.finance.real_rate, -year); };
  const double lives = years * duty / life_years;
  const int replacements = static_cast<int>(lives);
  const double life_left = replacements + 1 - lives;
  double present = price.capex - worth_at(years) * price.replacement * life_left;
  for (int i = 1; i <= replacements; ++i) {
    present +=
        price.replacement * worth_at(terms.replacements_when_due ? i * life_years / duty : years);
  }
  return present / annuity_worth(terms.finance) + duty * price.opex;
}

}  // namespace ballast::models::planning
