#include "ballast/models/rows.h"

namespace ballast::models {

double InputRow::number(Name name, double default_value, std::string_view unit, Range range,
                        std::string_view description) {
  if (specs_ == nullptr) return values_[next_++];
  specs_->push_back({.name = std::string(name.start).append(name.end),
                     .default_value = default_value,
                     .unit = std::string(unit),
                     .min = range.min,
                     .max = range.max,
                     .description = std::string(description)});
  return default_value;
}

int InputRow::integer(Name name, int default_value, Range range, std::string_view description) {
  const double value = number(name, default_value, "", range, description);
  if (specs_ != nullptr) specs_->back().integer = true;
  return static_cast<int>(value);
}

int InputRow::choice(Name name, std::span<const std::string_view> words,
                     std::string_view description) {
  const int position = integer(name, 0, {0, static_cast<double>(words.size() - 1)}, description);
  if (specs_ != nullptr) specs_->back().choices.assign(words.begin(), words.end());
  return position;
}

void OutputRow::put(std::string_view name, double value, std::string_view unit,
                    std::string_view description) {
  if (specs_ == nullptr) {
    values_[next_++] = value;
  } else {
    specs_->push_back({std::string(name), std::string(unit), std::string(description)});
  }
}

}  // namespace ballast::models
