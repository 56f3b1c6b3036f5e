#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "ballast/analysis/front.h"

namespace ballast::report {

/// Writes pareto.csv and history.csv and, for a robust front, sobol.csv, distributions.csv and
/// beats.csv. Removes the last two where the front has nothing for them. In all of them `design`
/// is the row of pareto.csv, from 1.
void write_front_files(const std::filesystem::path& folder, const study::Study& study,
                       const analysis::Front& front);

/// The value of "front" in summary.json.
nlohmann::ordered_json front_summary(const study::Study& study, const analysis::Front& front);

/// The short answer and a small table, for the terminal.
std::string front_text(const study::Study& study, const analysis::Front& front);

}  // namespace ballast::report
