#pragma once

#include <string>
#include <vector>

#include "ballast/analysis/series/series_band.h"
#include "ballast/study/variables.h"

namespace ballast::report {

std::string series_csv(const study::Variables& variables,
                       const std::vector<analysis::SeriesBand>& bands);

/// A sentence on each series, for the terminal.
std::string series_in_words(const study::Variables& variables,
                            const std::vector<analysis::SeriesBand>& bands);

}  // namespace ballast::report
