#pragma once

#include <vector>

#include "ballast/models/planning/reach.h"

namespace ballast::models::planning {

/// One hour's flows, and the levels at its end.
struct DispatchHour {
  double electrolyser_kw = 0;
  double fuel_cell_kw = 0;
  double battery_kw = 0;  ///< into the battery; negative out of it
  double tank_kg_per_h = 0;
  double curtailed_kw = 0;
  double battery_kwh = 0;
  double tank_kg = 0;
};

/// Flows with which an adequate design meets its demands. There are many; these keep the stores
/// full.
std::vector<DispatchHour> dispatch(const SizingProblem& problem, const Design& design);

}  // namespace ballast::models::planning
