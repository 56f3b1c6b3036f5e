#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "ballast/analysis/front/front.h"
#include "ballast/report/files/result_files.h"

namespace ballast::report {

/// pareto.csv and history.csv and, for a robust front, sobol.csv, distributions.csv, beats.csv and
/// those of its boxes. In all of them `design` is the row of pareto.csv, from 1.
Files front_files(const study::Study& study, const analysis::Front& front);

std::string pareto_csv(const study::Study& study, const analysis::Front& front);

/// The value of "front" in summary.json.
nlohmann::ordered_json front_summary(const study::Study& study, const analysis::Front& front);

/// designs.csv, with the columns of pareto.csv, and crossings.csv. The others are as for a front.
Files comparison_files(const study::Study& study, const analysis::ComparedDesigns& found);

/// The value of "compare" in summary.json.
nlohmann::ordered_json comparison_summary(const study::Study& study,
                                          const analysis::ComparedDesigns& found);

/// The short answer and a small table, for a terminal of 80 or of `width` columns.
std::string front_text(const study::Study& study, const analysis::Front& front);
std::string front_text(const study::Study& study, const analysis::Front& front, std::size_t width);

}  // namespace ballast::report
