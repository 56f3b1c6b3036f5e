#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// One of Ballast's own systems, in this process or, with process="true", through files.
std::unique_ptr<Adapter> make_builtin_adapter(const Setup& setup);

}  // namespace ballast::adapters
