#pragma once

#include <string>
#include <vector>

namespace ballast::evaluate {

/// What a study says of how a model's outputs come about: which are read from a simulator, and
/// which are formulas.
struct Structure {
  struct Value {
    std::string name;
    std::string formula;  ///< empty if the value is read
    /// What the formula reads, or what reaches the simulator: positions among the study's variables
    /// and, after those, among `values`.
    std::vector<std::size_t> arguments;
    std::vector<std::string> argument_names;  ///< as the formula writes them
  };
  /// The outputs, and then the values of Outcome::unshown. Empty if nothing is known.
  std::vector<Value> values;
};

}  // namespace ballast::evaluate
