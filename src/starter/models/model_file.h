#pragma once

// Drafts a study around a file that is a whole model: an FMU or a workbook.

#include <string>
#include <vector>

#include "ballast/starter/variable_drafts.h"
#include "ballast/starter/wrap.h"

namespace ballast::starter {

/// Whether `ballast init` takes the name as such a file, and not as an example's.
bool is_model_file(const std::string& name);

/// The file is `simulator.name`. Nothing is run.
Wrapping wrap_model_file(const SimulatorFiles& simulator);

/// What a model's file offers. A variable's `selector` is that of its <set>.
struct ModelOffers {
  struct Result {
    std::string name;
    Attributes selector;
    std::string unit;
    std::string label;
    std::string value;          ///< empty if it is not known
    bool is_suggested = false;  ///< to be an output unless the user names others
  };
  std::string type;
  Attributes settings;  ///< of <model>
  std::string comment;  ///< on <model>
  std::string variables_title;
  std::string results_title;
  std::vector<VariableDraft> variables;
  std::vector<Result> results;
};
ModelOffers offers_of_fmu(const std::string& file);
ModelOffers offers_of_workbook(const std::string& file);

}  // namespace ballast::starter
