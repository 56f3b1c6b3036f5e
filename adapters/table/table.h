#pragma once

#include "ballast/adapters/adapter.h"

namespace ballast::adapters {

/// Runs that were made elsewhere: a row each, with a column for each variable and output.
std::unique_ptr<Adapter> make_table_adapter(const Setup& setup);

/// A cell that says its run gave no value, as opposed to a mistyped number.
bool marks_no_value(const std::string& cell);

}  // namespace ballast::adapters
