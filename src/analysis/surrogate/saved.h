#pragma once

#include <string>
#include <string_view>

#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// All that predictions need beside the study: its model's outputs and structure, the runs, and the
/// fitted kernels.
std::string pack_surrogate(const Surrogate& surrogate, const Campaign& campaign,
                           const evaluate::Model& model);

/// What that surrogate predicts at these coordinates along Variables::design, as the designs of a
/// front, in their order. Throws std::out_of_range or std::invalid_argument if `packed` is not of
/// this study and this version.
Front predict_designs(const study::Study& study, std::string_view packed,
                      const std::vector<std::vector<double>>& coordinates, int threads);

}  // namespace ballast::analysis
