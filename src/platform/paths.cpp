#include "ballast/platform/paths.h"

#include <algorithm>
#include <array>
#include <filesystem>

namespace ballast::platform {

std::string name_of(std::string_view path) { return std::string(path.substr(path.rfind('/') + 1)); }

std::string parent_of(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  if (slash == std::string_view::npos) return "";
  return std::string(path.substr(0, std::max(slash, root_length(path))));
}

std::vector<std::string> paths_in(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error))
    paths.push_back(entry->path().generic_string());
  return paths;
}

bool is_python_library(std::string_view path) {
  return path.find("/lib/python3") != std::string_view::npos;
}

// A cache may come from the other system, so the folders of both count on both.
bool is_system_path(std::string_view path) {
  if (path.size() > 2 && path[1] == ':') {
    return std::ranges::any_of(std::array{"/Windows", "/WINDOWS", "/windows"},
                               [&](const char* name) { return is_within(path.substr(2), name); });
  }
  constexpr std::array kSystemFolders{"/usr",     "/lib",       "/lib32",   "/lib64",    "/bin",
                                      "/sbin",    "/etc",       "/run",     "/snap",     "/nix",
                                      "/var/lib", "/var/cache", "/var/run", "/var/spool"};
  // Simulators are installed by hand in /usr/local, as in /opt, and disks are mounted in
  // /run/media.
  return !is_within(path, "/usr/local") && !is_within(path, "/run/media") &&
         std::any_of(kSystemFolders.begin(), kSystemFolders.end(),
                     [&](const char* folder) { return is_within(path, folder); });
}

}  // namespace ballast::platform
