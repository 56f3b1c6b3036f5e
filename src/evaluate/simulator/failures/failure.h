#pragma once

#include <filesystem>
#include <string>

#include "ballast/evaluate/executor.h"

namespace ballast::evaluate {

/// One line on why a script did not complete. It holds nothing that differs between two runs of
/// the same job, since it goes into result files.
std::string describe_ending(const Script& script, const Ending& ending);

/// The same, or what the run in `folder` has said in its kReasonFile.
std::string describe_ending(const Script& script, const Ending& ending,
                            const std::filesystem::path& folder);

/// What messages call a command.
std::string name_of(const Command& command);

/// What a user needs to fix a failed run: its commands and the end of its output, indented.
std::string describe_run(const Script& script, const std::filesystem::path& folder);

/// Enough for any traceback.
constexpr std::size_t kLongestReportBytes = 1 << 16;

/// The last `most` bytes of a file; empty if there is none.
std::string end_of_file(const std::filesystem::path& file, std::size_t most);

/// The end of a file, indented for a message; empty if there is none.
std::string last_lines(const std::filesystem::path& file);

/// Whether two failures differ in their numbers at most.
bool fail_alike(const std::string& a, const std::string& b);

}  // namespace ballast::evaluate
