#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::models {

/// A turbine's power by the wind's speed, as its manufacturer tabulates it.
struct PowerCurve {
  std::vector<double> speeds;  ///< rising, in m/s
  std::vector<double> shares;  ///< of `peak_kw`, or else of a rating that is given elsewhere
  std::optional<double> peak_kw;

  /// Linear between the speeds. Test reports often end before the turbine stops, so the last power
  /// holds up to `cut_out_speed`.
  double output(double speed, double cut_out_speed) const;
};

/// Reads a column of speeds, and a column of power for each turbine. Throws InputError.
std::vector<PowerCurve> read_power_curves(const std::filesystem::path& path, const Warn& warn);

}  // namespace ballast::models
