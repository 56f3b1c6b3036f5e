#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

namespace ballast::report {

/// What the page shows of series.csv: for each design and series, the whole of it in at most a few
/// hundred steps, and the stretch with the widest band point by point. `study` is study.json.
nlohmann::ordered_json page_series(const std::filesystem::path& folder,
                                   const nlohmann::ordered_json& study);

}  // namespace ballast::report
