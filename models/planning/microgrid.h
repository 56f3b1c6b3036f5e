// What microgrid-sizing and multi-stack share: their inputs, with the defaults of Shim (2023),
// tables 2.1 and 3.2, and their hourly series.

#pragma once

#include <memory>
#include <vector>

#include "ballast/models/components/generation/linear_pv.h"
#include "ballast/models/planning/equipment.h"
#include "ballast/models/planning/unit_costs.h"
#include "ballast/models/year.h"

namespace ballast::models::planning {

struct UnitPrice {
  Price price;
  double life_years = 1;
};

UnitPrice read_unit_price(InputRow& in, Unit unit);
ProjectTerms read_terms(InputRow& in);
Conversion read_conversion(InputRow& in);

struct SeriesInputs {
  ClimateInputs climate;
  double pv_derating = 1;
  LinearPv pv;
  double load_scale = 1;
  double hydrogen_scale = 1;
};

SeriesInputs read_series(InputRow& in);

/// Hourly series over whole years.
struct Series {
  std::shared_ptr<const Year> year;
  std::vector<double> pv_per_kw;
  std::vector<double> electricity_kw;
  std::vector<double> hydrogen_kg;
};

/// The user's files, with the thesis's demands in place of those not given.
class MicrogridSite {
 public:
  static std::vector<FileSpec> files();

  MicrogridSite(const Files& files, const Warn& warn);

  Series series(const SeriesInputs& inputs) const;

 private:
  Surroundings surroundings_;
};

/// `hours` values from the midnight that starts `day`, counted from 0. The series repeats.
std::vector<double> stretch(const std::vector<double>& series, std::size_t day, std::size_t hours);

}  // namespace ballast::models::planning
