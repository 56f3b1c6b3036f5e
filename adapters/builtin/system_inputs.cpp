#include "ballast/adapters/builtin/system_inputs.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <utility>

#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

double input_value(const models::InputSpec& input, std::string_view written, const Place& place) {
  const auto number = text::parse_number(written);
  if (!number && !input.choices.empty()) return choice_value(input, written, place);
  if (!number)
    throw InputError(place, fmt::format("{} needs a number such as 2.5, not \"{}\"", input.name,
                                        text::excerpt(written)));
  if (const auto fault = range_fault(input, *number)) throw InputError(place, *fault);
  return *number;
}

}  // namespace

const models::SystemSpec& find_system(std::string_view name, const Place& place) {
  const std::vector<std::string> names = text::names_of(models::all_systems());
  const auto found = text::position_of(names, name);
  if (!found)
    throw InputError(place, fmt::format("no built-in model named \"{}\"{}", name,
                                        text::did_you_mean(name, names)));
  return models::all_systems()[*found];
}

std::vector<double> default_inputs(const models::SystemSpec& system) {
  std::vector<double> values(system.inputs.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = system.inputs[i].default_value;
  return values;
}

std::string valid_range(const models::InputSpec& input) {
  if (!input.choices.empty()) return text::join(input.choices);
  const char* kind = input.integer ? ", whole" : "";
  if (std::isinf(input.min) && std::isinf(input.max)) return fmt::format("any{}", kind);
  if (std::isinf(input.max)) return fmt::format("{} or more{}", input.min, kind);
  if (std::isinf(input.min)) return fmt::format("{} or less{}", input.max, kind);
  return fmt::format("{} to {}{}", input.min, input.max, kind);
}

std::optional<std::string> range_fault(const models::InputSpec& input, double value) {
  const bool is_choice = !input.choices.empty();
  const bool inside = is_choice ? value >= 0 && value < static_cast<double>(input.choices.size())
                                : value >= input.min && value <= input.max;
  if (inside && std::isfinite(value) &&
      (!(input.integer || is_choice) || value == std::floor(value)))
    return std::nullopt;
  return fmt::format("{} = {} is outside its valid range ({})", input.name,
                     text::format_rounded(value, 6), valid_range(input));
}

double choice_value(const models::InputSpec& input, std::string_view word, const Place& place) {
  if (const auto position = text::position_of(input.choices, word))
    return static_cast<double>(*position);
  if (input.choices.empty())
    throw InputError(place,
                     fmt::format("{} needs a number such as 2.5, not \"{}\"", input.name, word));
  throw InputError(place, fmt::format("{} has no choice \"{}\"{}", input.name, word,
                                      text::did_you_mean(word, input.choices)));
}

SystemCase parse_system_case(const models::SystemSpec& system, std::string_view text,
                             const std::filesystem::path& file) {
  std::vector<std::string> names = text::names_of(system.inputs);
  for (const models::FileSpec& slot : system.files) names.push_back(slot.name);
  SystemCase result{.inputs = default_inputs(system)};
  std::map<std::size_t, int> given_on;
  for (Place place{file.generic_string(), 1}; !text.empty(); ++place.line) {
    std::string_view line = text::trim(text::take_line(text));
    line = line.starts_with('#') ? "" : line.substr(0, line.find(" #"));
    if (line.empty()) continue;
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos)
      throw InputError(place, fmt::format("write \"{}\" as name = value", text::excerpt(line)));
    const std::string_view name = text::trim(line.substr(0, equals));
    const std::string_view value = text::trim(line.substr(equals + 1));
    const auto found = text::position_of(names, name);
    if (!found)
      throw InputError(place, fmt::format("{} has no input named \"{}\"{}", system.name, name,
                                          text::did_you_mean(name, names)));
    if (const int earlier = std::exchange(given_on[*found], place.line); earlier > 0) {
      throw InputError(place, fmt::format("{} is already set on line {}; keep one", name, earlier));
    }
    if (*found < system.inputs.size()) {
      result.inputs[*found] = input_value(system.inputs[*found], value, place);
    } else {
      text::require_path(result.files[names[*found]] = file.parent_path() / value, place);
    }
  }
  return result;
}

}  // namespace ballast::adapters
