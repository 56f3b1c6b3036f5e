#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// <model type="fmu">
std::unique_ptr<Adapter> make_fmu_adapter(const Setup& setup);

}  // namespace ballast::adapters
