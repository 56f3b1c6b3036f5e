#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/models/system.h"

namespace ballast::adapters {

/// Throws InputError, with the nearest name, if there is none.
const models::SystemSpec& find_system(std::string_view name, const Place& place);

std::vector<double> default_inputs(const models::SystemSpec& system);

/// "0 to 100", "0 or more", "a, b or c".
std::string valid_range(const models::InputSpec& input);

/// Why the input cannot take the value; nothing if it can.
std::optional<std::string> range_fault(const models::InputSpec& input, double value);

/// The value that a word stands for. Throws InputError unless it is one of the input's choices.
double choice_value(const models::InputSpec& input, std::string_view word, const Place& place);

/// The IN of `ballast model`: `name = value` lines for inputs and files, and # comments.
struct SystemCase {
  std::vector<double> inputs;
  models::Files files;
};
SystemCase parse_system_case(const models::SystemSpec& system, std::string_view text,
                             const std::filesystem::path& file);

}  // namespace ballast::adapters
