#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// <model type="python">
std::unique_ptr<Adapter> make_python_adapter(const Setup& setup);

}  // namespace ballast::adapters
