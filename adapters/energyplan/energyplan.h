#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// EnergyPLAN: a case file with some keys set, and its result file.
std::unique_ptr<Adapter> make_energyplan_adapter(const Setup& setup);

}  // namespace ballast::adapters
