#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "ballast/adapters/fmu/description.h"
#include "ballast/adapters/inputs/template.h"
#include "ballast/study/study.h"

namespace ballast::adapters {

/// What a study sets in an FMU before each simulation: each <set>, and each parameter or input that
/// has the name of a variable.
class FmuSettings {
 public:
  /// Throws InputError for a name, a type, a unit or a range that the FMU does not take. Both must
  /// outlive it.
  FmuSettings(const study::Study& study, const FmuDescription& fmu);

  /// The text of each value, by the FMU's name for it.
  nlohmann::json at(const evaluate::Point& point, const evaluate::Folders& folders) const;
  bool sets(const FmuVariable& variable) const;
  std::vector<const Template*> templates() const;

 private:
  void read_set(const study::Element& element);
  void bind_by_name(std::size_t variable);
  void add(const FmuVariable& target, Template value, const Place& place);

  const study::Study& study_;
  const FmuDescription& fmu_;
  std::vector<std::pair<const FmuVariable*, Template>> settings_;
};

/// The numbers in `written`: one for each value of an array, or one for all of them. Throws
/// InputError, without a place, unless the variable takes them.
std::vector<double> values_for(const FmuVariable& variable, std::string_view written);

}  // namespace ballast::adapters
