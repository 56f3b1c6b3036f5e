#include "ballast/adapters/fmu/description.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <pugixml.hpp>

#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr std::size_t kLargestFmuArray = 10'000'000;

/// The ends of a type's own range. A double holds whole numbers up to 2^53 exactly.
std::pair<double, double> range_of_type(const std::string& type) {
  if (type == "Boolean") return {0, 1};
  if (type == "Float64") return {-HUGE_VAL, HUGE_VAL};
  if (type == "Float32")
    return {std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max()};
  const int bits = type.ends_with('8')    ? 8
                   : type.ends_with("16") ? 16
                   : type.ends_with("64") ? 53
                                          : 32;
  if (type.starts_with('U')) return {0, std::ldexp(1, bits) - 1};
  return {-std::ldexp(1, bits - 1), std::ldexp(1, bits - 1) - 1};
}

std::optional<double> number_attribute(pugi::xml_node node, const char* name) {
  return text::parse_number(node.attribute(name).value(), {.decimal = '.'});
}

/// A variable's own attributes replace those of its declared type.
void read_type_attributes(pugi::xml_node node, FmuVariable& variable) {
  variable.unit = node.attribute("unit").as_string(variable.unit.c_str());
  variable.min = number_attribute(node, "min").value_or(variable.min);
  variable.max = number_attribute(node, "max").value_or(variable.max);
  for (const pugi::xml_node item : node.children("Item"))
    variable.items.emplace_back(item.attribute("name").value(),
                                item.attribute("value").as_double());
}

pugi::xml_node type_of_fmi2(pugi::xml_node node) {
  return node.find_child([](pugi::xml_node child) {
    return text::position_of({"Real", "Integer", "Boolean", "String", "Enumeration"}, child.name())
        .has_value();
  });
}

class DescriptionReader {
 public:
  DescriptionReader(pugi::xml_node root, const std::string& file) : root_(root), file_(file) {}

  FmuDescription read() {
    const std::string version = root_.attribute("fmiVersion").value();
    if (!version.starts_with("2.") && !version.starts_with("3.")) {
      fail(fmt::format("it follows FMI {}; export it for FMI 2.0 or 3.0, for co-simulation",
                       version.empty() ? "of no stated version" : text::excerpt(version)));
    }
    fmu_.version = version[0] - '0';
    fmu_.model_name = root_.attribute("modelName").value();
    fmu_.token = root_.attribute(fmu_.version == 2 ? "guid" : "instantiationToken").value();
    fmu_.tool = root_.attribute("generationTool").value();
    read_interface();
    for (const pugi::xml_node category : root_.child("LogCategories")) {
      const std::string name = category.attribute("name").value();
      if (name == "logStatusError" || name == "logStatusFatal")
        fmu_.error_categories.push_back(name);
    }
    for (const pugi::xml_node type : root_.child("TypeDefinitions"))
      types_[type.attribute("name").value()] = fmu_.version == 2 ? type_of_fmi2(type) : type;
    for (const pugi::xml_node node : root_.child("ModelVariables")) {
      const pugi::xml_attribute reference = node.attribute("valueReference");
      if (fmu_.version == 3) by_reference_[reference.as_uint()] = node;
    }
    for (const pugi::xml_node node : root_.child("ModelVariables")) read_variable(node);
    for (FmuVariable& variable : fmu_.variables)
      variable.sizes_an_array = std::ranges::count(dimensions_, variable.reference) > 0;
    return std::move(fmu_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const { throw InputError({file_}, message); }

  void read_interface() {
    const pugi::xml_node interface = root_.child("CoSimulation");
    if (interface.empty()) {
      fail(fmt::format(
          "it is for {} only, and so brings no solver; export it for co-simulation, as with "
          "fmuType=\"cs\" in OpenModelica or \"Co-simulation\" in Dymola and Simulink",
          root_.child("ModelExchange").empty() ? "scheduled execution" : "model exchange"));
    }
    fmu_.identifier = interface.attribute("modelIdentifier").value();
    if (fmu_.identifier.empty() || fmu_.identifier.find_first_of("/\\") != std::string::npos)
      fail("its modelIdentifier is not the name of a library; export it again");
    fmu_.has_variable_step =
        interface.attribute("canHandleVariableCommunicationStepSize").as_bool();
    const pugi::xml_node experiment = root_.child("DefaultExperiment");
    fmu_.start = number_attribute(experiment, "startTime");
    fmu_.stop = number_attribute(experiment, "stopTime");
    fmu_.tolerance = number_attribute(experiment, "tolerance");
    fmu_.step = number_attribute(experiment, "stepSize");
    if (!(fmu_.step > 0)) fmu_.step = number_attribute(interface, "fixedInternalStepSize");
    if (!(fmu_.step > 0)) fmu_.step.reset();
  }

  void read_variable(pugi::xml_node node) {
    const pugi::xml_node typed = fmu_.version == 2 ? type_of_fmi2(node) : node;
    FmuVariable variable{.name = node.attribute("name").value(),
                         .type = typed.name(),
                         .reference = node.attribute("valueReference").as_uint(),
                         .causality = node.attribute("causality").as_string("local"),
                         .description = node.attribute("description").value(),
                         .start = typed.attribute("start").as_string(
                             typed.child("Start").attribute("value").value())};
    if (variable.name.empty() || variable.type.empty())
      fail("a variable in its modelDescription.xml has no name or no type; export it again");
    if (variable.type == "Real") variable.type = "Float64";
    if (variable.type == "Integer") variable.type = "Int32";
    const bool is_given = variable.is_parameter() || variable.causality == "calculatedParameter";
    variable.variability = node.attribute("variability")
                               .as_string(is_given             ? "fixed"
                                          : variable.is_real() ? "continuous"
                                                               : "discrete");
    const bool is_exact =
        variable.is_parameter() || variable.is_input() || variable.variability == "constant";
    variable.initial = node.attribute("initial").as_string(is_exact ? "exact" : "calculated");
    read_type_attributes(types_[typed.attribute("declaredType").value()], variable);
    read_type_attributes(typed, variable);
    read_dimensions(node, variable);
    fmu_.variables.push_back(variable);
    for (const pugi::xml_node alias : node.children("Alias")) {
      variable.name = alias.attribute("name").value();
      fmu_.variables.push_back(variable);
    }
  }

  void read_dimensions(pugi::xml_node node, FmuVariable& variable) {
    for (pugi::xml_node dimension : node.children("Dimension")) {
      if (dimension.attribute("start").empty()) {
        dimensions_.push_back(dimension.attribute("valueReference").as_uint());
        dimension = by_reference_[dimensions_.back()];
      }
      const std::size_t length = dimension.attribute("start").as_ullong();
      variable.is_array = true;
      variable.size *= length;
      if (std::max(length, variable.size) > kLargestFmuArray)
        fail(fmt::format("the array {} has over {} values", variable.name, kLargestFmuArray));
    }
  }

  pugi::xml_node root_;
  const std::string& file_;
  FmuDescription fmu_;
  std::map<std::string, pugi::xml_node> types_;
  std::map<std::uint32_t, pugi::xml_node> by_reference_;
  std::vector<std::uint32_t> dimensions_;  ///< the variables that are one
};

}  // namespace

std::string FmuVariable::why_not_settable() const {
  if (!is_number() && !is_text()) return fmt::format("{} is of type {}", name, type);
  if (sizes_an_array) return name + " is the size of an array; export the FMU with that size";
  if (variability == "constant") return name + " is a constant; make it a parameter of the model";
  if (causality == "calculatedParameter") {
    return name +
           " is calculated from other parameters, or was fixed when the FMU was exported; set "
           "those, or export it as a parameter that can be changed";
  }
  if (causality == "independent") return name + " is the time";
  if (initial == "calculated") return name + " is a result, which the model calculates";
  return "";
}

std::optional<double> FmuVariable::parse(std::string_view written) const {
  written = text::trim(written);
  for (const auto& [item, value] : items) {
    if (item == written) return value;
  }
  if (type == "Boolean" && text::equal_ignoring_case(written, "true")) return 1;
  if (type == "Boolean" && text::equal_ignoring_case(written, "false")) return 0;
  return text::parse_number(written, {.decimal = '.'});
}

std::string FmuVariable::fault_of(double value) const {
  const auto [lowest, highest] = range_of_type(type);
  const auto says = [&](const std::string& rule) {
    return fmt::format("{} = {}, but the FMU takes {}", name, text::format_rounded(value, 6), rule);
  };
  const std::string in_unit = unit.empty() ? "" : " " + unit;
  if (!is_real() && value != std::floor(value)) return says("only whole numbers");
  if (const double least = std::max(min, lowest); value < least)
    return says("at least " + text::format_number(least) + in_unit);
  if (const double most = std::min(max, highest); value > most)
    return says("at most " + text::format_number(most) + in_unit);
  if (!items.empty() &&
      std::ranges::count(items, value, [](auto& item) { return item.second; }) == 0)
    return says("only the numbers of its enumeration");
  return "";
}

const FmuVariable* FmuDescription::find(std::string_view name) const {
  const auto found = std::ranges::find(variables, name, &FmuVariable::name);
  return found != variables.end() ? &*found : nullptr;
}

std::string FmuDescription::suggest(std::string_view name) const {
  return text::did_you_mean(name, text::names_of(variables));
}

FmuValue FmuDescription::number_named(const std::string& name) const {
  const std::size_t bracket = name.ends_with(']') ? name.rfind('[') : std::string::npos;
  const FmuVariable* whole = find(name);
  const FmuVariable* variable = whole != nullptr ? whole : find(name.substr(0, bracket));
  if (variable == nullptr || (whole == nullptr && !variable->is_array))
    throw InputError(fmt::format("the FMU has no variable \"{}\"{}", name, suggest(name)));
  if (!variable->is_number())
    throw InputError(fmt::format("{} is of type {}, not a number", name, variable->type));
  if (!variable->is_array) return {variable};
  const double index =
      whole != nullptr
          ? 0
          : text::parse_number(name.substr(bracket + 1, name.size() - bracket - 2)).value_or(0);
  if (index < 1 || index > static_cast<double>(variable->size) || index != std::floor(index)) {
    throw InputError(fmt::format("{0} is an array; name one of {0}[1] to {0}[{1}]", variable->name,
                                 variable->size));
  }
  return {variable, static_cast<std::size_t>(index) - 1};
}

FmuDescription parse_fmu_description(std::string_view xml, const std::string& file) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer(xml.data(), xml.size());
  const pugi::xml_node root = document.child("fmiModelDescription");
  if (parsed.status != pugi::status_ok || root.empty()) {
    throw InputError({file}, fmt::format("its modelDescription.xml is damaged at line {}; export "
                                         "it again",
                                         text::line_at(xml, parsed.offset)));
  }
  return DescriptionReader(root, file).read();
}

}  // namespace ballast::adapters
