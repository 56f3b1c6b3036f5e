#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "ballast/starter/input_numbers.h"
#include "ballast/starter/xml_text.h"

namespace ballast::starter {

/// A number of an input file, or a factor on several, and its role in the study.
struct VariableDraft {
  enum class Role { left_alone, fixed, uncertain, design };
  std::string name;
  std::string file;
  InputNumber number;
  Role role = Role::left_alone;
  double low = 0;
  double high = 0;

  Attributes selector;  ///< of its edit; empty for a key of an EnergyPLAN case
  /// How many numbers it scales; 0 if it sets one. A factor's `number` has the value 1.
  std::size_t scaled_values = 0;
  std::string group;      ///< in a long list, the first of a file's group stands for the others
  char decimal = 0;       ///< of a free text
  bool is_whole = false;  ///< it is written with no decimal mark
  bool is_count = false;  ///< it takes whole numbers in the study
  std::vector<std::string> doubts;  ///< about the range that was chosen
  /// The model states whether it is a count, and its limits.
  bool is_typed = false;
  double least = -HUGE_VAL;
  double most = HUGE_VAL;

  /// Its line in <variables>.
  std::string element() const;
  /// Its <set> or <scale>.
  std::string edit() const;
};

/// The drafts that edit a file, in the order of their edits: a value is set before it is scaled.
std::vector<const VariableDraft*> edits_of_file(const std::vector<VariableDraft>& drafts,
                                                const std::string& file);

/// Applies a flag's NAME or NAME=LOW..HIGH. With no range, an uncertain number varies by 10%, and
/// a design variable from half to twice its value. A count stays whole. Throws InputError.
void choose_variable(std::vector<VariableDraft>& drafts, const std::string& choice,
                     VariableDraft::Role role);

/// A table with each variable's file and line, name, value, unit and label.
std::string list_variables(const std::vector<VariableDraft>& drafts);

}  // namespace ballast::starter
