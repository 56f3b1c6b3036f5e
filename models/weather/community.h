#pragma once

#include <span>
#include <vector>

namespace ballast::models {

/// The mean load of `dwellings` households that live like this one, but not at the same times. Each
/// repeats its hourly load some whole weeks and some hours earlier or later, so the energy and the
/// days of the week stay, while the peaks do not coincide.
std::vector<double> mean_of_dwellings(std::span<const double> load_kw, int dwellings);

}  // namespace ballast::models
