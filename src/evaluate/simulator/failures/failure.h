#pragma once

#include <filesystem>
#include <string>

#include "ballast/evaluate/executor.h"

namespace ballast::evaluate {

/// One line on why a script did not complete. It holds nothing that differs between two runs of
/// the same job, since it goes into result files.
std::string describe_ending(const Script& script, const Ending& ending);

/// What a user needs to fix a failed run: its commands and the end of its output, indented.
std::string describe_run(const Script& script, const std::filesystem::path& folder);

/// The end of a file, indented for a message; empty if there is none.
std::string last_lines(const std::filesystem::path& file);

/// Whether two failures differ in their numbers at most.
bool fail_alike(const std::string& a, const std::string& b);

}  // namespace ballast::evaluate
