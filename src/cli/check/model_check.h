#pragma once

#include <string>
#include <string_view>

#include "ballast/adapters/adapter.h"
#include "ballast/text/columns.h"

namespace ballast::cli {

/// A title with its rows; nothing if there are none.
std::string check_section(std::string_view title, const text::TextRows& rows);

/// The values of a run, each with where it came from.
std::string outputs_text(const std::vector<evaluate::Output>& outputs,
                         const adapters::Inspection& run);

/// Makes a run, and prints what went into it, what came out, and whether it can be repeated.
adapters::Inspection check_model(adapters::Adapter& model, const evaluate::Point& point,
                                 const Warn& warn);

}  // namespace ballast::cli
