#include "ballast/adapters/fmu/settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/points.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// A temperature difference and a temperature have the same units, so a value is never converted.
void require_same_unit(const study::Variable& variable, const FmuVariable& target,
                       const Place& place) {
  const auto stated = text::parse_unit(variable.unit);
  const auto wanted = text::parse_unit(target.unit);
  if (!stated || !wanted ||
      (stated->measures_same_as(*wanted) && stated->factor == wanted->factor &&
       stated->offset == wanted->offset))
    return;
  std::string formula = variable.name;
  const double factor = stated->factor / wanted->factor;
  const double offset = stated->measures_same_as(*wanted) ? stated->convert(0, *wanted) : 0;
  if (factor != 1) formula += " * " + text::format_rounded(factor, 12);
  if (offset != 0) formula += " + " + text::format_rounded(offset, 12);
  throw InputError(place,
                   fmt::format("{} is in {}, but the FMU takes {} in {}; {}", variable.name,
                               variable.unit, target.name, target.unit,
                               stated->measures_same_as(*wanted)
                                   ? fmt::format("write <set key=\"{}\" value=\"{{{{{}}}}}\"/>",
                                                 target.name, formula)
                                   : "correct the unit"));
}

bool can_be_a_fraction(const study::Variables& variables, std::size_t variable) {
  const auto is_real_design = [&](const study::Design& design) {
    return design.variable == variable && design.kind == study::Design::Kind::real &&
           (design.step == 0 ? design.min < design.max : design.step != std::floor(design.step));
  };
  const auto is_real_draw = [&](const study::Uncertain& input) {
    return input.variable == variable && input.choices.empty() &&
           !input.uncertainty.marginal.central().takes_whole_numbers();
  };
  return !variables.all[variable].is_count &&
         (std::ranges::any_of(variables.design, is_real_design) ||
          std::ranges::any_of(variables.uncertain, is_real_draw));
}

/// What is known before any run of a value that is one variable, with no arithmetic.
void check_variable(const study::Variables& variables, std::size_t position,
                    const FmuVariable& target, const Place& place) {
  const study::Variable& variable = variables.all[position];
  if (target.is_text()) return;
  require_same_unit(variable, target, place);
  if (!target.is_real() && can_be_a_fraction(variables, position)) {
    throw InputError(place, fmt::format("the FMU takes {} as {}, so give {} type=\"integer\" or "
                                        "choices=\"...\"",
                                        target.name, target.type, variable.name));
  }
  try {
    for (const std::string& label : variable.labels) values_for(target, label);
    for (const double value : extreme_values(variables, position))
      values_for(target, variable.text(value));
  } catch (const InputError& error) {
    throw InputError(place, error.what());
  }
}

}  // namespace

std::vector<double> values_for(const FmuVariable& variable, std::string_view written) {
  const std::string spaced = text::replace_all(written, ", ", " ");
  const std::vector<std::string_view> words =
      variable.is_array ? text::words(spaced) : std::vector{written};
  if (words.size() != 1 && words.size() != variable.size) {
    throw InputError(fmt::format("{} is an array of {} values, and {} are given", variable.name,
                                 variable.size, words.size()));
  }
  std::vector<double> values;
  for (const std::string_view word : words) {
    const std::optional<double> value = variable.parse(word);
    if (!value) {
      std::vector<std::string> items;
      for (const auto& item : variable.items) items.push_back(item.first);
      throw InputError(fmt::format("the FMU takes {} as {}, not \"{}\"{}", variable.name,
                                   variable.type, text::excerpt(word),
                                   items.empty() ? "" : text::did_you_mean(word, items)));
    }
    if (const std::string fault = variable.fault_of(*value); !fault.empty())
      throw InputError(fault);
    values.push_back(*value);
  }
  if (values.size() == 1) values.resize(variable.size, values[0]);
  return values;
}

FmuSettings::FmuSettings(const study::Study& study, const FmuDescription& fmu)
    : study_(study), fmu_(fmu) {
  for (const study::Element* set : study.model.all("set")) read_set(*set);
  for (std::size_t i = 0; i < study.variables.all.size(); ++i) bind_by_name(i);
}

void FmuSettings::read_set(const study::Element& element) {
  element.allow({"key", "value"});
  const std::string key(text::trim(element.text("key")));
  const FmuVariable* target = fmu_.find(key);
  if (target == nullptr)
    element.fail(fmt::format("the FMU has no variable \"{}\"{}", key, fmu_.suggest(key)), "key");
  if (const std::string why = target->why_not_settable(); !why.empty()) element.fail(why, "key");
  if (!element.has("value")) element.fail("needs value=\"...\"");
  const std::string written = element.find("value").value_or("");
  Template value = Template::parse(written, element.place, study_.variables);
  const std::vector<Placeholder>& gaps = value.placeholders();
  if (gaps.size() == 1 && gaps[0].source == text::trim(written) &&
      gaps[0].kind == Placeholder::Kind::variable && !gaps[0].write_number)
    check_variable(study_.variables, gaps[0].variable, *target, element.place);
  try {
    if (gaps.empty() && !target->is_text()) values_for(*target, written);
  } catch (const InputError& error) {
    element.fail(error.what(), "value");
  }
  add(*target, std::move(value), element.place);
}

void FmuSettings::bind_by_name(std::size_t variable) {
  const study::Variable& given = study_.variables.all[variable];
  const FmuVariable* target = fmu_.find(given.name);
  const auto is_in_a_set = [&](const auto& setting) {
    std::vector<bool> used(study_.variables.all.size());
    setting.second.mark_used(used);
    return setting.first == target || (used[variable] && !target->why_not_settable().empty());
  };
  if (target == nullptr || std::ranges::any_of(settings_, is_in_a_set)) return;
  // A result may share its name with a variable that is meant for a formula or another stage.
  const bool looks_given =
      target->causality == "calculatedParameter" || target->variability == "constant";
  if (!target->is_parameter() && !target->is_input() && !looks_given) return;
  if (const std::string why = target->why_not_settable(); !why.empty())
    throw InputError(given.place, "it cannot be set in the FMU: " + why);
  check_variable(study_.variables, variable, *target, given.place);
  Template value(study_.variables);
  value.append(Placeholder{.source = given.name, .place = given.place, .variable = variable});
  add(*target, std::move(value), given.place);
}

void FmuSettings::add(const FmuVariable& target, Template value, const Place& place) {
  if (target.is_text() && target.is_array)
    throw InputError(place, target.name + " is an array of strings, which cannot be set");
  for (const auto& [other, its_value] : settings_) {
    if (other->reference != target.reference || other->type != target.type) continue;
    throw InputError(place, other == &target
                                ? fmt::format("{} is set twice; keep one", target.name)
                                : fmt::format("{} and {} are one variable of the FMU; set only one",
                                              other->name, target.name));
  }
  settings_.emplace_back(&target, std::move(value));
}

nlohmann::json FmuSettings::at(const evaluate::Point& point,
                               const evaluate::Folders& folders) const {
  nlohmann::json values = nlohmann::json::object();
  for (const auto& [target, value] : settings_) values[target->name] = value.render(point, folders);
  return values;
}

bool FmuSettings::sets(const FmuVariable& variable) const {
  return std::ranges::any_of(settings_, [&](const auto& each) { return each.first == &variable; });
}

std::vector<const Template*> FmuSettings::templates() const {
  std::vector<const Template*> all;
  all.reserve(settings_.size());
  for (const auto& setting : settings_) all.push_back(&setting.second);
  return all;
}

}  // namespace ballast::adapters
