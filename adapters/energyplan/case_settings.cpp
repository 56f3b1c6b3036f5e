#include "ballast/adapters/energyplan/case_settings.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/edits/edited_input.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/adapters/points.h"
#include "ballast/evaluate/cache/digest.h"
#include "ballast/text/file.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

CaseFile read_case(const study::Element& model) {
  const std::filesystem::path path = model.path("case");
  return {read_encoded(path, model.place), path.generic_string()};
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
  const std::vector<const study::Element*> inputs = study.model.all("input");
  for (const study::Element* element : inputs) read_edits(*element, study);
  check_choices();
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (!is_edit_used_[i] && edited_[i]->from().placeholders().empty())
      inputs[i]->fail(
          "EnergyPLAN reads only its case and the distributions that the case names; edit one of "
          "those, in one <input>",
          "from");
  }
}

std::string FilledCase::Named::bytes(char decimal) const {
  if (!edited) return distribution->scaled(factor.value_or(1), decimal);
  // EnergyPLAN would answer a bad value with a dialog.
  const HourlyDistribution changed =
      parse_distribution(text::decode(*edited), distribution->path.generic_string());
  return factor ? changed.scaled(*factor, decimal) : *edited;
}

void CaseSettings::read_edits(study::Element element, const study::Study& study) {
  element.allow({"from"}, {"set", "scale", "shift"});
  const std::string from = element.text("from");
  std::filesystem::path path = element.folder / from;
  if (const auto installed = distributions_.find_installed(from)) {
    path = *installed;
    element.attributes[0].value = path.generic_string();
  }
  std::error_code missing;
  const bool is_case = std::filesystem::equivalent(path, case_.file(), missing);
  char decimal = decimal_;
  if (!is_case && std::filesystem::is_regular_file(path, missing)) {
    const char own = parse_distribution(text::read_text(path), path.generic_string()).decimal;
    decimal = own != 0 ? own : decimal;
  }
  element.attributes.push_back({"file", "edited.txt"});
  element.attributes.push_back({"decimal", std::string(1, decimal)});
  for (study::Element& edit : element.children) {
    // A key's value is on the line below it.
    if (is_case && edit.has("label") && !edit.has("below"))
      edit.attributes.push_back({"below", "1"});
  }
  edited_.push_back(std::make_shared<const EditedInput>(element, study));
  is_edit_used_.push_back(false);
}

std::optional<std::string> CaseSettings::edited(const std::filesystem::path& path,
                                                const evaluate::Point& point) const {
  for (std::size_t i = 0; i < edited_.size(); ++i) {
    if (std::error_code missing;
        !std::filesystem::equivalent(edited_[i]->source(point), path, missing))
      continue;
    is_edit_used_[i] = true;
    return edited_[i]->render(point, {}).bytes;
  }
  return std::nullopt;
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
  std::optional<CaseFile> edited_case;
  if (const auto bytes = edited(case_.file(), point))
    edited_case.emplace(EncodedText{text::decode(*bytes), text::detect_encoding(*bytes)},
                        case_.file());
  const CaseFile& file = edited_case ? *edited_case : case_;
  if (file.entries().size() != case_.entries().size())
    throw InputError({case_.file()}, "the edits change its keys; pick only values");
  std::map<std::size_t, std::string> values;
  for (const Setting& setting : settings_) {
    for (const std::size_t entry : setting.entries) values[entry] = value_of(setting, point);
  }
  for (std::size_t i = 0; i < case_.entries().size(); ++i) {
    const CaseFile::Entry& entry = file.entries()[i];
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
    named.edited = edited(named.distribution->path, point);
    if (named.edited) factor += *named.edited;
    // The cases of one spool share a folder, so each new file is named after its contents.
    if (named.is_changed() ||
        (!named.distribution->is_installed && name.find_first_of("/\\") != std::string::npos))
      values[i] = name = fmt::format("ballast{}{}.txt", joiner,
                                     evaluate::digest_of(fmt::format("{}*{}", name, factor)).hex());
    filled.distributions[name] = named;
  }
  filled.bytes = file.with(values);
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
