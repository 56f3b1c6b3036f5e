#pragma once

// Absolute paths as plain strings. A run can name thousands, and std::filesystem::path is slow.
// Names are parted by slashes on every system, as in C:/models/in.txt, and are in UTF-8.

#include <string>
#include <string_view>
#include <vector>

namespace ballast::platform {

/// The length of the / or C:/ that the path starts with; 0 if it is not absolute on this system.
std::size_t root_length(std::string_view path);

/// Whether `path` is `folder` or lies under it, by their spelling alone.
bool is_within(std::string_view path, std::string_view folder);

std::string name_of(std::string_view path);
std::string parent_of(std::string_view path);

/// Without ".", ".." or needless slashes. A link before ".." is followed, as the system does.
std::string normal_path(const std::string& path);

/// With every link followed, as far as the path exists.
std::string real_path(const std::string& path);

/// Another path to a folder, with only letters, digits and slashes, for as long as this process
/// lives. The folder's own path, if the system has no such thing.
std::string plain_path_to(const std::string& folder);

/// What is directly in a folder, as far as that can be read, in no particular order.
std::vector<std::string> paths_in(const std::string& folder);

/// Whether it lies where the system's packages install things.
bool is_system_path(std::string_view path);
/// Whether it is a folder that holds many unrelated things, such as /tmp, /opt or Downloads.
bool is_shared_folder(std::string_view path);
/// Whether it lies in a Python's standard library or among its packages.
bool is_python_library(std::string_view path);

}  // namespace ballast::platform
