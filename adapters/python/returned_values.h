#pragma once

#include <string>

#include "ballast/adapters/outputs/selection.h"

namespace ballast::adapters {

/// Where the worker writes all that the function has returned.
constexpr const char* kReturnedFile = "ballast.values.json";

/// These read an <output> or a <series> from that file. `function` names its source in errors.
ReadFunction returned_output_reader(const study::Element& output, const std::string& function);
ReadFunction returned_series_reader(const study::Element& series, const std::string& function);

}  // namespace ballast::adapters
