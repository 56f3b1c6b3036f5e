#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::models {

/// Hourly prices of electricity over whole years, from 1 January 00:00.
struct Prices {
  std::vector<double> per_kwh;
  std::optional<double> utc_offset_h;  ///< of its clock, if the file says
};

enum class PriceKind { imports, exports };

/// Reads the column that is named for `kind`, or for any price, or the only column of numbers. It
/// is in EUR/MWh unless the file states another unit. 24 rows without dates are a day that
/// repeats. Throws InputError.
Prices read_prices(const std::filesystem::path& path, PriceKind kind, const Warn& warn);

}  // namespace ballast::models
