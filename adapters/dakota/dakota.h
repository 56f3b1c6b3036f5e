#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// An existing Dakota analysis driver, unchanged.
std::unique_ptr<Adapter> make_dakota_adapter(const Setup& setup);

}  // namespace ballast::adapters
