#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// Runs a built-in system as any other simulator is run: `ballast model NAME in.txt out.txt`.
std::unique_ptr<Adapter> make_builtin_process_adapter(const Setup& setup);

}  // namespace ballast::adapters
