// The sizing problem of Shim (2023), section 3.2.3.

#pragma once

#include <vector>

#include "ballast/models/planning/equipment.h"
#include "ballast/models/programs/program.h"

namespace ballast::models::planning {

/// The series are hourly and of one length. They repeat, so no store may end emptier than it began.
struct SizingProblem {
  std::vector<double> pv_per_kw;
  std::vector<double> wind_per_kw;
  std::vector<double> electricity_kw;
  std::vector<double> hydrogen_kg;
  Conversion conversion;
  ByUnit<double> annual_costs{};  ///< of one kW, kWh or kg
  ByUnit<double> min_sizes{};
  ByUnit<double> max_sizes = {kUnbounded, kUnbounded, kUnbounded,
                              kUnbounded, kUnbounded, kUnbounded};

  std::size_t hours() const { return electricity_kw.size(); }
};

/// The problem as one linear program. The sizes are its first columns, by Unit.
Program sizing_program(const SizingProblem& problem);

}  // namespace ballast::models::planning
