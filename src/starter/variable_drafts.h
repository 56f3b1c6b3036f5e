#pragma once

#include <string>
#include <vector>

#include "ballast/starter/input_numbers.h"

namespace ballast::starter {

/// A number of an input file, and its role in the study.
struct VariableDraft {
  enum class Role { left_alone, fixed, uncertain, design };
  std::string name;
  std::string file;
  InputNumber number;
  Role role = Role::left_alone;
  double low = 0;
  double high = 0;

  /// Its line in <variables>.
  std::string element() const;
};

/// Applies a flag's NAME or NAME=LOW..HIGH. With no range, an uncertain number varies by 10%, and
/// a design variable from half to twice its value. Throws InputError.
void choose_variable(std::vector<VariableDraft>& drafts, const std::string& choice,
                     VariableDraft::Role role);

/// A table with each variable's file and line, name, value, unit and label.
std::string list_variables(const std::vector<VariableDraft>& drafts);

}  // namespace ballast::starter
