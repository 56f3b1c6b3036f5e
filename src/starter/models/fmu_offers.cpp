#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ballast/adapters/fmu/package.h"
#include "ballast/starter/models/model_file.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

/// A name that is valid in expressions is kept, since a variable sets the parameter of its name.
class FmuNamer {
 public:
  explicit FmuNamer(const adapters::FmuDescription& fmu) : fmu_(fmu) {}

  std::string operator()(const std::string& name) {
    if (text::is_letter(name[0]) && std::ranges::all_of(name, text::is_word_character) &&
        !Namer().has(name))
      return name;
    std::string own = namer_(name);
    while (fmu_.find(own) != nullptr) own = namer_(name);
    return own;
  }

 private:
  const adapters::FmuDescription& fmu_;
  Namer namer_;
};

std::string label_of(const adapters::FmuVariable& variable, const std::string& name) {
  std::vector<std::string> notes;
  if (name != variable.name) notes.push_back(variable.name);
  if (variable.is_input()) notes.emplace_back("an input");
  if (!variable.is_real()) notes.push_back(variable.type);
  // Some tools give every variable the limits of its type.
  constexpr double kNoLimit = 1e30;
  if (variable.min > -kNoLimit) notes.push_back("from " + text::format_number(variable.min));
  if (variable.max < kNoLimit) notes.push_back("up to " + text::format_number(variable.max));
  if (notes.empty()) return variable.description;
  return std::string(text::trim(fmt::format("{} ({})", variable.description, text::join(notes))));
}

}  // namespace

ModelOffers offers_of_fmu(const std::string& file) {
  const adapters::FmuDescription fmu = adapters::examine_fmu(text::read_bytes(file), file);
  const double start = fmu.start.value_or(0);
  const double stop = fmu.stop.value_or(start + 1);
  ModelOffers offers{
      .type = "fmu",
      .settings = {{"start", start != 0 ? tidy_number(start) : ""},
                   {"stop", tidy_number(stop)},
                   {"step", tidy_number(fmu.step.value_or((stop - start) / 500))},
                   {"timeout", "1h"}},
      .comment =
          fmt::format("Times are in seconds; {}. An output is a variable's last value, "
                      "unless it has reduce=\"mean\", \"integral\", \"min\" or \"max\".",
                      fmu.stop ? "these are the FMU's own" : "the FMU suggests none, so set them"),
      .variables_title = "Parameters and inputs, with their start values",
      .results_title = "Outputs, then other variables"};
  FmuNamer namer(fmu);
  std::set<std::pair<std::string, std::uint32_t>> offered;  // Aliases are one variable.
  std::vector<ModelOffers::Result> others;
  for (const adapters::FmuVariable& variable : fmu.variables) {
    if (!variable.is_number() || variable.size == 0) continue;
    const std::optional<double> value = variable.parse(variable.start);
    if (variable.is_parameter() || variable.is_input()) {
      if (variable.is_array || !value || !variable.why_not_settable().empty() ||
          !offered.emplace(variable.type, variable.reference).second)
        continue;
      const std::string name = namer(variable.name);
      offers.variables.push_back(
          {.name = name,
           .file = file,
           .number = {.label = label_of(variable, name), .unit = variable.unit, .value = *value},
           .selector = name == variable.name ? Attributes() : Attributes{{"key", variable.name}},
           .group = variable.name.substr(0, variable.name.find('.')),
           .is_count = !variable.is_real(),
           .is_typed = true,
           .least = variable.type == "Boolean" ? 0 : variable.min,
           .most = variable.type == "Boolean" ? 1 : variable.max});
    } else if (variable.causality == "output" || variable.causality == "local") {
      const std::string key = variable.is_array ? variable.name + "[1]" : variable.name;
      const std::string name = namer(key);
      (variable.causality == "output" ? offers.results : others)
          .push_back({.name = name,
                      .selector = {{"key", name == key ? "" : key}},
                      .unit = variable.unit,
                      .label = label_of(variable, name),
                      .value = value ? text::format_number(*value) : "",
                      .is_suggested = variable.causality == "output"});
    }
  }
  std::ranges::move(others, std::back_inserter(offers.results));
  return offers;
}

}  // namespace ballast::starter
