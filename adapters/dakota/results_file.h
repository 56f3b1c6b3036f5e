#pragma once

#include <string>
#include <vector>

#include "ballast/evaluate/simulator/reader.h"

namespace ballast::adapters {

/// Whether a Dakota results file reports a failure, by starting with "fail" in any case.
bool dakota_reports_failure(evaluate::Document& document);

/// A reading for each of `functions`. Values are taken by their labels if every function has one,
/// which `labeled` requires, and otherwise in order. Gradients and Hessians are ignored.
/// Throws InputError.
std::vector<evaluate::Reading> read_dakota_results(evaluate::Document& document,
                                                   const std::vector<std::string>& functions,
                                                   bool labeled);

}  // namespace ballast::adapters
