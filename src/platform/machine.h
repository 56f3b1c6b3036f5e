#pragma once

// Facts about this machine, this user and this process.

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace ballast::platform {

/// The cores that this process may use, by its affinity and its control group's quota.
std::size_t available_cores();

/// Whether this is Linux inside Windows, which can start Windows programs.
bool runs_windows_programs();

/// The user's number, as text.
std::string user_id();

/// The file of the program that is running.
std::filesystem::path own_program();

/// The names of this process's environment variables.
std::vector<std::string> environment_names();

/// The files that standard output and standard error are written to; empty for a closed one.
std::vector<std::string> own_stream_files();

}  // namespace ballast::platform
