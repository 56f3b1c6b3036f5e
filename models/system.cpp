#include "ballast/models/system.h"

#include "ballast/models/systems/systems.h"

namespace ballast::models {

const std::vector<SystemSpec>& all_systems() {
  static const std::vector<SystemSpec> systems = {
      truss(),        pv_battery_hydrogen(), pv_electrolyser(), refuelling_station(),
      pv_heat_pump(), microgrid_sizing(),    multi_stack(),     off_grid(),
  };
  return systems;
}

}  // namespace ballast::models
