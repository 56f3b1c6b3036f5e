#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// A model that is set up for PEST, with its template and instruction files.
std::unique_ptr<Adapter> make_pest_adapter(const Setup& setup);

}  // namespace ballast::adapters
