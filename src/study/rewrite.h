#pragma once

#include <string>
#include <vector>

#include "ballast/study/study.h"

namespace ballast::study {

/// The text of the study to run once `study` has been screened, with its layout and comments
/// kept: the `negligible` positions of Variables::uncertain are fixed at their nominal values, <uq>
/// has the `order`, and <screen> is gone.
std::string screened_source(const Study& study, const std::vector<std::size_t>& negligible,
                            int order);

}  // namespace ballast::study
