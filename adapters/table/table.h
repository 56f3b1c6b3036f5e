#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// Runs that were made elsewhere: a row each, with a column for each variable and output.
std::unique_ptr<Adapter> make_table_adapter(const Setup& setup);

}  // namespace ballast::adapters
