#pragma once

#include <functional>

#include "ballast/adapters/adapter.h"
#include "ballast/adapters/builtin/binding.h"

namespace ballast::adapters {

/// Makes the adapter of a built-in system with the files of that binding.
using LoadSystem = std::function<std::unique_ptr<Adapter>(const Setup&, const Binding&)>;

/// A built-in system as a stage of a chain, in Ballast's own process. It is loaded once for each
/// set of files that earlier stages give it.
std::unique_ptr<Adapter> make_builtin_stage(const Setup& setup, LoadSystem load);

}  // namespace ballast::adapters
