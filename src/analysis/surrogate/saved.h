#pragma once

#include <string>
#include <string_view>

#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// All that predictions need beside the study: its model's outputs and structure, the runs, and the
/// fitted kernels.
std::string pack_surrogate(const Surrogate& surrogate, const Campaign& campaign,
                           const evaluate::Model& model);

/// The outputs of that model. This and the next throw std::out_of_range if `packed` is cut short.
std::vector<evaluate::Output> outputs_of_surrogate(std::string_view packed);

/// What that surrogate predicts at these coordinates along Variables::design, as the designs of a
/// front, in their order. Nothing if the study's variables are no longer those that it was fitted
/// in.
std::optional<Front> predict_designs(const study::Study& study, std::string_view packed,
                                     const std::vector<std::vector<double>>& coordinates,
                                     int threads);

}  // namespace ballast::analysis
