#pragma once

#include <span>

#include "ballast/models/planning/stack_plan.h"

namespace ballast::models::planning {

struct Shortfall {
  double electricity_kwh = 0;
  double hydrogen_kg = 0;
};

/// The least demand that a plant leaves unmet if `day` repeats without end, so that its stores must
/// end as they began. Electricity is served first.
Shortfall steady_shortfall(const ByUnit<double>& sizes, const Conversion& conversion,
                           std::span<const HourOutlook> day);

}  // namespace ballast::models::planning
