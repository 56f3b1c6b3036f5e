#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

namespace ballast::report {

/// The CSV files of a results folder as the page takes them, by name without ".csv":
/// {"columns": [...], "rows": [[...]], "numbers": [...], "total": N}.
///
/// The page stays small whatever the study's size, so a large file gives only an evenly spaced
/// sample of
/// its rows. `numbers` says which, counting from 1, and `total` how many the file has. The designs
/// that `summary` names are always among them. `study` and `summary` are the two JSON files.
nlohmann::ordered_json page_tables(const std::filesystem::path& folder,
                                   const nlohmann::ordered_json& study,
                                   const nlohmann::ordered_json& summary);

}  // namespace ballast::report
