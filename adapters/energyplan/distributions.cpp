#include "ballast/adapters/energyplan/distributions.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "ballast/adapters/energyplan/case_file.h"
#include "ballast/text/file.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Published cases run with one or two values too many. More than 24 extra means another time step.
constexpr std::size_t kMostSpareValues = 24;

/// Sorted, in UTF-8: an archive made on Windows may unpack to names in Windows-1252.
std::map<std::string, std::filesystem::path> entries_of(const std::filesystem::path& folder) {
  std::map<std::string, std::filesystem::path> entries;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
    entries[text::decode(entry.path().filename().string())] = entry.path();
  return entries;
}

std::optional<std::filesystem::path> find_in_any_case(std::filesystem::path folder,
                                                      const std::filesystem::path& name) {
  for (const std::filesystem::path& part : name) {
    if (std::filesystem::exists(folder / part)) {
      folder /= part;
      continue;
    }
    const auto entries = entries_of(folder);
    const auto found = std::find_if(entries.begin(), entries.end(), [&](const auto& entry) {
      return text::equal_ignoring_case(entry.first, part.generic_string());
    });
    if (found == entries.end()) return std::nullopt;
    folder = found->second;
  }
  return folder;
}

}  // namespace

std::string HourlyDistribution::scaled(double factor, char otherwise) const {
  std::string lines;
  for (const double value : values) lines += text::format_number(value * factor) + "\r\n";
  std::replace(lines.begin(), lines.end(), '.', decimal != 0 ? decimal : otherwise);
  return lines;
}

HourlyDistribution parse_distribution(std::string_view utf8, const std::string& file) {
  HourlyDistribution distribution;
  utf8 = utf8.substr(0, utf8.find_last_not_of(" \t\r\n\x1A") + 1);
  for (Place place{file, 1}; !utf8.empty(); ++place.line) {
    const std::string_view line = text::trim(text::take_line(utf8));
    if (line.starts_with('/') || line.empty()) continue;
    const auto number = energyplan_number(line);
    if (!number || number->kind != text::Number::Kind::finite) {
      throw InputError(
          place, fmt::format("\"{}\" is not one number; correct it, or start a comment with /",
                             text::excerpt(line)));
    }
    distribution.values.push_back(number->value);
    if (const auto mark = line.find_first_of(".,"); mark != std::string_view::npos)
      distribution.decimal = line[mark];
  }
  if (const std::size_t count = distribution.values.size();
      count < kEnergyplanHours || count > kEnergyplanHours + kMostSpareValues) {
    throw InputError(
        {file},
        fmt::format("it has {} values, but EnergyPLAN needs {}, one for each hour of a leap year{}",
                    count, kEnergyplanHours, count == 8760 ? "; repeat the last day" : ""));
  }
  return distribution;
}

Distributions::Distributions(const std::filesystem::path& installation,
                             std::filesystem::path study_folder, Warn warn)
    : installed_(find_in_any_case(installation, kDistributionsFolder)
                     .value_or(installation / kDistributionsFolder)),
      study_folder_(std::move(study_folder)),
      warn_(std::move(warn)) {}

std::optional<std::filesystem::path> Distributions::find_installed(const std::string& name) const {
  if (name.empty()) return std::nullopt;
  return find_in_any_case(installed_, text::replace_all(name, "\\", "/"));
}

const HourlyDistribution& Distributions::get(const std::string& name, const std::string& key,
                                             const Place& named_at) const {
  if (const auto known = read_.find(name); known != read_.end()) return known->second;
  const std::filesystem::path relative = text::replace_all(name, "\\", "/");
  const auto installed = find_installed(name);
  const auto path = installed ? installed : find_in_any_case(study_folder_, relative);
  if (!path) {
    std::vector<std::string> names;
    for (const auto& entry : entries_of(installed_)) names.push_back(entry.first);
    const auto near = text::nearest(name, names);
    throw InputError(
        named_at, fmt::format("{} names the distribution \"{}\", which is missing; put it in {} or "
                              "beside the study{}",
                              key, name, installed_.generic_string(),
                              near ? fmt::format(", or did you mean \"{}\"?", *near) : ""));
  }
  HourlyDistribution distribution =
      parse_distribution(text::read_text(*path, named_at), path->generic_string());
  if (distribution.values.size() > kEnergyplanHours) {
    warn_(located(
        {path->generic_string()},
        fmt::format(
            "it has {} values, but EnergyPLAN's year has {} hours; published cases run with "
            "such files, and the last values are probably ignored",
            distribution.values.size(), kEnergyplanHours)));
  }
  distribution.path = *path;
  distribution.is_installed = installed.has_value();
  return read_[name] = std::move(distribution);
}

}  // namespace ballast::adapters
