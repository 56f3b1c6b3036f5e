#pragma once

// Facts about this machine, this user and this process.

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace ballast::platform {

/// The cores that this process may use, by its affinity and its control group's quota.
std::size_t available_cores();

/// Call it first in `main`. On Windows it makes the streams take UTF-8 bytes as they are, allows
/// long paths, and keeps the system's error boxes from holding up a run.
void prepare_process();

bool is_windows();
/// Whether this is Windows, or Linux inside it.
bool runs_windows_programs();

/// The user's number, as text.
std::string user_id();

/// Empty if it is not known.
std::string home_folder();

/// The rule that ends a zone's file in the time zone database, such as CET-1CEST,M3.5.0,M10.5.0/3
/// for Europe/Brussels (RFC 8536, 3.3). Empty if there is no such zone.
std::string time_zone_rule(const std::string& zone);

/// The file of the program that is running.
std::filesystem::path own_program();

/// The names of this process's environment variables.
std::vector<std::string> environment_names();

/// The files that standard output and standard error are written to; empty for a closed one.
std::vector<std::string> own_stream_files();

}  // namespace ballast::platform
