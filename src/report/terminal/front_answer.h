#pragma once

#include <string>
#include <vector>

#include "ballast/analysis/front/front.h"

namespace ballast::report {

/// What the best design for each goal is called: "cheapest", "most robust", or a title such as
/// "highest mean ssr".
std::vector<std::string> end_titles(const study::Study& study, const analysis::Front& front);

/// The answer in plain words, for the terminal and the page alike: a paragraph that compares the
/// ends and the knee, then one on the inputs that matter. Empty for a front without designs.
std::vector<std::string> front_answer(const study::Study& study, const analysis::Front& front);

}  // namespace ballast::report
