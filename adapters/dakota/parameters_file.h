#pragma once

#include <string>
#include <vector>

#include "ballast/adapters/inputs/template.h"

namespace ballast::adapters {

/// What a Dakota parameters file says besides the variables.
struct DakotaRequest {
  bool aprepro = false;
  std::vector<std::string> functions;
  std::string driver;
  std::vector<std::string> components;
};

/// The parameters file, laid out as Dakota does: every variable in the study's order, and a
/// request for each function's value alone. Its eval_id is always 1, so that a run is found in the
/// cache whatever its position in a study.
Template dakota_parameters(const study::Variables& variables, const DakotaRequest& request);

}  // namespace ballast::adapters
