#include "ballast/models/components/economics.h"

#include <algorithm>
#include <cmath>

namespace ballast::models {
namespace {

/// What `count` payments of 1, one every `period` years from then on, are worth today.
double present_worth(double rate, double period, double count) {
  const double growth = period * std::log1p(rate);
  return growth == 0 ? count : -std::expm1(-growth * count) / std::expm1(growth);
}

}  // namespace

Finance read_finance(InputRow& in, double default_inflation, double default_rate,
                     double default_years) {
  constexpr Range kRate{-0.2, 0.5};
  const double nominal =
      in.number("discount_rate", default_rate, "1/year", kRate, "nominal discount rate");
  const double inflation = in.number("inflation", default_inflation, "1/year", kRate, "inflation");
  return {.real_rate = (nominal - inflation) / (1 + inflation),
          .years = in.number("years", default_years, "year", {1, 100}, "life of the project")};
}

double read_drift(InputRow& in, std::string_view name) {
  return in.number({name, "_price_drift"}, 0, "1/year", {-0.2, 0.2},
                   "its yearly change after the first year, beyond inflation");
}

double drift_factor(const Finance& finance, double drift) {
  if (drift == 0) return 1;
  const double net_rate = (finance.real_rate - drift) / (1 + drift);
  return present_worth(net_rate, 1, finance.years) / (1 + drift) /
         present_worth(finance.real_rate, 1, finance.years);
}

Price read_price(InputRow& in, std::string_view name, std::string_view unit, double capex,
                 double opex_share) {
  Price price{.capex = in.number({name, "_capex"}, capex, unit, kNonNegative, "investment")};
  price.opex = price.capex * in.number({name, "_opex"}, opex_share, "1/year", kFraction,
                                       "upkeep, as a share of the investment");
  return price;
}

double read_ghg(InputRow& in, std::string_view name, std::string_view unit, double ghg) {
  return in.number({name, "_ghg"}, ghg, unit, kNonNegative, "CO2-equivalent of making it");
}

Ledger::Ledger(Finance finance)
    : finance_(finance), recovery_factor_(1 / present_worth(finance.real_rate, 1, finance.years)) {}

void Ledger::install(double size, const Price& price, double life_years) {
  if (size == 0) return;
  const double replacements = std::max(0.0, std::ceil(finance_.years / life_years) - 1);
  const double worth =
      replacements > 0 ? present_worth(finance_.real_rate, life_years, replacements) : 0;
  investment_ += size * price.capex;
  annual_cost_ +=
      size * (recovery_factor_ * (price.capex + worth * price.replacement) + price.opex);
  annual_emissions_ += size * price.ghg * (1 + replacements) / finance_.years;
}

void Ledger::consume(double amount, double eur_each, double kg_each) {
  annual_cost_ += amount * eur_each;
  annual_emissions_ += amount * kg_each;
}

void Ledger::report(OutputRow& out) const {
  out.put("investment", investment_, "EUR", "paid at the start");
  out.put("annual_cost", annual_cost_, "EUR/year", "all costs, annualised");
  out.put("annual_emissions", annual_emissions_, "kg/year",
          "CO2-equivalent of making the components and of the energy bought");
}

Tariff read_tariff(InputRow& in, double wholesale_eur_per_mwh, double wholesale_share) {
  const double wholesale =
      in.number("wholesale_price", wholesale_eur_per_mwh, "EUR/MWh", kNonNegative,
                "wholesale electricity price, which exports earn");
  const double margin = in.number("supplier_margin", 20, "EUR/MWh", kNonNegative,
                                  "what the supplier adds to the wholesale price");
  const double share = in.number("wholesale_share", wholesale_share, "", {0.01, 1},
                                 "share of those two in the retail price");
  return {.buying = (wholesale + margin) / share / 1000,
          .wholesale = wholesale / 1000,
          .ghg = read_grid_ghg(in)};
}

double read_grid_ghg(InputRow& in) {
  return in.number("grid_ghg", 160, "g/kWh", kNonNegative, "CO2-equivalent of grid electricity") /
         1000;
}

}  // namespace ballast::models
