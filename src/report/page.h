#pragma once

#include <filesystem>

namespace ballast::report {

/// Writes report.html in a results folder, from the other files there and nothing else. Throws
/// InputError if they are not a study's results.
void write_page(const std::filesystem::path& folder);

/// `folder`, or the `results` in it if only that holds any. Throws InputError if it does not exist.
std::filesystem::path find_results(const std::filesystem::path& folder);

}  // namespace ballast::report
