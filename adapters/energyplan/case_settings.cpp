#include "ballast/adapters/energyplan/case_settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "ballast/adapters/external/recipe.h"
#include "ballast/adapters/points.h"
#include "ballast/evaluate/cache/digest.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

CaseFile read_case(const study::Element& model) {
  const std::filesystem::path path = model.path("case");
  return {read_encoded(path, model.place), path.string()};
}

}  // namespace

CaseSettings::CaseSettings(const study::Study& study, const std::filesystem::path& installation,
                           const Warn& warn)
    : variables_(study.variables),
      case_(read_case(study.model)),
      distributions_(installation, folder_of(study), warn),
      decimal_(study.model.has("decimal") ? decimal_mark(study.model) : case_.decimal()) {
  for (const study::Element* element : study.model.all("set")) read_set(*element);
  for (std::size_t i = 0; i < variables_.all.size(); ++i) {
    const study::Variable& variable = variables_.all[i];
    std::vector<std::size_t> entries = case_.find(variable.name);
    if (entries.empty() || setting_of(entries[0]) != nullptr) continue;
    Template value(variables_);
    value.append(Placeholder{.source = variable.name, .place = variable.place, .variable = i});
    settings_.push_back({std::move(entries), variable.place, std::move(value)});
  }
  check_choices();
}

void CaseSettings::read_set(const study::Element& element) {
  element.allow({"key", "value", "scale"});
  const std::string key = element.text("key");
  Setting setting{.entries = case_.find(key), .place = element.place};
  if (setting.entries.empty()) {
    const auto near = text::nearest(key, case_.keys());
    element.fail(fmt::format("{} has no key \"{}\"; {}", case_.file(), key,
                             near ? fmt::format("did you mean \"{}\"?", *near)
                                  : "its keys are the lines that end in ="),
                 "key");
  }
  if (const Setting* earlier = setting_of(setting.entries[0]))
    element.fail(fmt::format("{} is already set on line {}; keep one", key, earlier->place.line));
  if (element.has("value") || !element.has("scale"))
    setting.value = Template::parse(element.text("value"), element.place, variables_);
  if (const auto scale = element.find("scale")) {
    if (!case_.entries()[setting.entries[0]].names_distribution())
      element.fail("scale is for the keys Filnavn_..., which name distributions", "scale");
    const bool is_bare = scale->find("{{") == std::string::npos;
    setting.scale =
        Template::parse(is_bare ? "{{" + *scale + "}}" : *scale, element.place, variables_);
  }
  settings_.push_back(std::move(setting));
}

const CaseSettings::Setting* CaseSettings::setting_of(std::size_t entry) const {
  const auto found = std::find_if(settings_.begin(), settings_.end(), [&](const Setting& setting) {
    return std::binary_search(setting.entries.begin(), setting.entries.end(), entry);
  });
  return found != settings_.end() ? &*found : nullptr;
}

std::string CaseSettings::value_of(const Setting& setting, const evaluate::Point& point) const {
  const CaseFile::Entry& entry = case_.entries()[setting.entries[0]];
  if (!setting.value) return entry.value;
  std::string value = setting.value->render(point);
  const bool is_number = energyplan_number(value).has_value();
  if (value.find_first_of("\r\n") != std::string::npos ||
      (!is_number && energyplan_number(entry.value))) {
    throw InputError(
        setting.place,
        fmt::format(
            "{} cannot be \"{}\"; it is {} in the case, and a variable goes in as {{{{name}}}}",
            entry.key, text::excerpt(value), entry.value));
  }
  if (is_number) std::replace(value.begin(), value.end(), decimal_ == ',' ? '.' : ',', decimal_);
  return value;
}

FilledCase CaseSettings::fill(const evaluate::Point& point, char joiner) const {
  FilledCase filled;
  std::map<std::size_t, std::string> values;
  for (const Setting& setting : settings_) {
    for (const std::size_t entry : setting.entries) values[entry] = value_of(setting, point);
  }
  for (std::size_t i = 0; i < case_.entries().size(); ++i) {
    const CaseFile::Entry& entry = case_.entries()[i];
    if (!entry.names_distribution()) continue;
    const Setting* setting = setting_of(i);
    std::string name = setting != nullptr ? values[i] : entry.value;
    if (name.empty()) continue;
    FilledCase::Named named{&distributions_.get(
        name, entry.key, setting != nullptr ? setting->place : Place{case_.file(), entry.line})};
    std::string factor;
    if (setting != nullptr && setting->scale) {
      named.factor = text::parse_number(factor = setting->scale->render(point));
      if (!named.factor) throw InputError(setting->place, "<set>: scale must evaluate to a number");
    }
    // The cases of one spool share a folder, so each new file is named after its contents.
    if (named.factor ||
        (!named.distribution->is_installed && name.find_first_of("/\\") != std::string::npos))
      values[i] = name = fmt::format("ballast{}{}.txt", joiner,
                                     evaluate::digest_of(fmt::format("{}*{}", name, factor)).hex());
    filled.distributions[name] = named;
  }
  filled.bytes = case_.with(values);
  return filled;
}

void CaseSettings::check_choices() const {
  constexpr double kMostChoices = 1000;
  std::vector<bool> used(variables_.all.size());
  for (const Setting& setting : settings_) {
    if (setting.value && case_.entries()[setting.entries[0]].names_distribution())
      setting.value->mark_used(used);
  }
  follow_derived(variables_, used);
  fill(variables_.nominal_point());
  for (std::size_t axis = 0; axis < variables_.design.size(); ++axis) {
    const study::Design& design = variables_.design[axis];
    if (!used[design.variable] || design.kind == study::Design::Kind::real) continue;
    std::vector<double> coordinates = variables_.nominal_design();
    for (double& at = coordinates[axis] = design.min;
         at <= std::min(design.max, design.min + kMostChoices); ++at)
      fill(variables_.point(coordinates, variables_.nominal_draw()));
  }
}

std::vector<const Template*> CaseSettings::templates() const {
  std::vector<const Template*> all;
  for (const Setting& setting : settings_) {
    if (setting.value) all.push_back(&*setting.value);
    if (setting.scale) all.push_back(&*setting.scale);
  }
  return all;
}

}  // namespace ballast::adapters
