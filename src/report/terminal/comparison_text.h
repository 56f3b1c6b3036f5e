#pragma once

#include <string>
#include <vector>

#include "ballast/analysis/compare.h"

namespace ballast::report {

/// The answer of a <compare> in plain words, for the terminal and the page alike: a paragraph for
/// each of the first outputs. Empty if no design has statistics.
std::vector<std::string> comparison_answer(const study::Study& study,
                                           const analysis::ComparedDesigns& found);

/// A table of the designs and that answer, for a terminal of `width` columns.
std::string comparison_text(const study::Study& study, const analysis::ComparedDesigns& found,
                            std::size_t width);

}  // namespace ballast::report
