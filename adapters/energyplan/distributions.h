#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::adapters {

/// EnergyPLAN's year is a leap year.
constexpr std::size_t kEnergyplanHours = 8784;
constexpr const char* kDistributionsFolder = "energyPlan Data/Distributions";

struct HourlyDistribution {
  std::filesystem::path path;
  bool is_installed = false;  ///< as opposed to beside the study
  std::vector<double> values;
  char decimal = 0;  ///< 0 if every value is whole

  /// The file's text with every value multiplied, and with `otherwise` as its mark if it had none.
  std::string scaled(double factor, char otherwise) const;
};

/// Throws InputError, with the line, for anything that would make EnergyPLAN stop on a dialog.
HourlyDistribution parse_distribution(std::string_view utf8, const std::string& file);

/// Finds distributions as Windows would, without regard to case, and reads each once.
class Distributions {
 public:
  /// A file beside the study is taken only if the installation has none of that name.
  Distributions(
      const std::filesystem::path& installation, std::filesystem::path study_folder,
      Warn warn = [](const std::string&) {});

  /// The installation's folder of distributions, which may not exist.
  const std::filesystem::path& installed() const { return installed_; }
  std::optional<std::filesystem::path> find_installed(const std::string& name) const;

  /// Throws InputError at `named_at`, which `key` is set on, if it is missing.
  const HourlyDistribution& get(const std::string& name, const std::string& key,
                                const Place& named_at) const;

 private:
  std::filesystem::path installed_;
  std::filesystem::path study_folder_;
  Warn warn_;
  mutable std::map<std::string, HourlyDistribution> read_;
};

}  // namespace ballast::adapters
