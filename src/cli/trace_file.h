#pragma once

#include <string>

#include "ballast/models/system.h"

namespace ballast::cli {

/// Writes the file of --trace: a column for each flow. Throws InputError if there is none.
void write_trace(const models::Trace& trace, const std::string& file);

}  // namespace ballast::cli
