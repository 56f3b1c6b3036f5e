#pragma once

#include "ballast/models/system.h"

namespace ballast::models {

SystemSpec truss();
SystemSpec pv_battery_hydrogen();
SystemSpec pv_electrolyser();
SystemSpec refuelling_station();
SystemSpec pv_heat_pump();
SystemSpec microgrid_sizing();
SystemSpec multi_stack();
SystemSpec off_grid();

/// Not a model of a plant, and so not among `all_systems`: its trace is a scenario.
SystemSpec scenario_series();

}  // namespace ballast::models
