#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// Any program: templates in, outputs read from its files.
std::unique_ptr<Adapter> make_command_adapter(const Setup& setup);

}  // namespace ballast::adapters
