#pragma once

#include "ballast/models/systems/plants.h"
#include "ballast/models/year.h"

namespace ballast::models {

/// A yearly demand that is a profile's own unless the user gives a total.
struct DemandInputs {
  double annual_mwh = 0;
  double scale = 1;

  /// What the profile is multiplied by.
  double factor(double profile_kwh) const {
    return scale * (annual_mwh > 0 ? 1000 * annual_mwh / profile_kwh : 1);
  }
};

/// How the files of hourly prices are used, and how all prices of electricity drift.
struct MarketInputs {
  double import_scale = 1;
  double import_surcharge = 0;  ///< EUR/kWh
  double export_scale = 1;
  bool charges_from_grid = false;
  double drift = 0;
};

/// The inputs that the two dwellings share.
struct HouseholdInputs {
  PvInputs pv;
  BatteryInputs battery;
  ConverterInputs converters;
  DemandInputs demand;
  MarketInputs market;

  /// `other_load_kw` is the most that the inverter must supply beside the household's own load.
  Household<double> plant(const Sky<double>& sky, const Year& year, double other_load_kw) const;
  /// Adds the costs of the array, the battery and the converters; each converter at its peak flow.
  void enter(Ledger& ledger, const HouseholdTotals<double>& totals, const Year& year) const;
  /// Adds the imports and exports: at the hourly prices, or where there are none, at `fixed`.
  void enter_trade(Ledger& ledger, const HouseholdTotals<double>& totals, const Year& year,
                   const Tariff& fixed, const Finance& finance) const;
  /// Writes the yearly energies and the battery's life.
  void report(const HouseholdTotals<double>& totals, const Year& year, double project_years,
              OutputRow& out) const;
};

HouseholdInputs read_household(InputRow& in, double pv_capex, double dcdc_capex, double dcac_capex);
/// Reads the battery's place and the market, which come after a system's other inputs.
void read_household_options(InputRow& in, HouseholdInputs& house);

}  // namespace ballast::models
