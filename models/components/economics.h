#pragma once

#include <limits>

#include "ballast/models/rows.h"

namespace ballast::models {

struct Finance {
  double real_rate = 0;
  double years = 0;
};

Finance read_finance(InputRow& in, double default_inflation, double default_rate = 0.06,
                     double default_years = 20);

/// Reads NAME_price_drift.
double read_drift(InputRow& in, std::string_view name);

/// The steady price that costs as much as one that is 1 in the first year, and then changes by the
/// share `drift` a year beyond inflation.
double drift_factor(const Finance& finance, double drift);

/// What a unit of a component's size costs, in EUR and in kg CO2-equivalent.
struct Price {
  double capex = 0;
  double opex = 0;  ///< a year
  double replacement = 0;
  double ghg = 0;  ///< of making it
};

/// Reads NAME_capex and NAME_opex, the second as a share of the first.
Price read_price(InputRow& in, std::string_view name, std::string_view unit, double capex,
                 double opex_share);

/// Reads NAME_ghg.
double read_ghg(InputRow& in, std::string_view name, std::string_view unit, double ghg);

/// Adds up a system's yearly cost and emissions: Coppitters (2021), (3.25) to (3.30) and (3.34).
class Ledger {
 public:
  explicit Ledger(Finance finance);

  /// A component that is replaced every `life_years` until the project ends.
  void install(double size, const Price& price,
               double life_years = std::numeric_limits<double>::infinity());
  /// Something that is used up every year. Negative if it is sold.
  void consume(double amount, double eur_each, double kg_each = 0);

  double annual_cost() const { return annual_cost_; }
  double annual_emissions() const { return annual_emissions_; }

  /// Writes the outputs `investment`, `annual_cost` and `annual_emissions`.
  void report(OutputRow& out) const;

 private:
  Finance finance_;
  double recovery_factor_;
  double investment_ = 0;
  double annual_cost_ = 0;
  double annual_emissions_ = 0;
};

/// EUR and kg CO2-equivalent for each kWh.
struct Tariff {
  double buying = 0;
  double wholesale = 0;
  double ghg = 0;
};

/// A retail price that follows from the wholesale one.
Tariff read_tariff(InputRow& in, double wholesale_eur_per_mwh, double wholesale_share);
double read_grid_ghg(InputRow& in);

}  // namespace ballast::models
