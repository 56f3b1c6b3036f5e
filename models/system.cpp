#include "ballast/models/system.h"

#include "ballast/models/systems/systems.h"
#include "ballast/text/strings.h"

namespace ballast::models {

void append(Trace& trace, std::string_view name, double value) {
  const std::size_t column = text::position_of(trace.names, name).value_or(trace.names.size());
  if (column == trace.names.size()) {
    trace.names.emplace_back(name);
    trace.series.emplace_back();
  }
  trace.series[column].push_back(value);
}

const std::vector<SystemSpec>& all_systems() {
  static const std::vector<SystemSpec> systems = {
      truss(),        pv_battery_hydrogen(), pv_electrolyser(), refuelling_station(),
      pv_heat_pump(), microgrid_sizing(),    multi_stack(),     off_grid(),
  };
  return systems;
}

}  // namespace ballast::models
