#include "ballast/platform/paths.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace ballast::platform {

bool is_within(std::string_view path, std::string_view folder) {
  return !folder.empty() && path.starts_with(folder) &&
         (path.size() == folder.size() || path[folder.size()] == '/' || folder == "/");
}

std::string name_of(std::string_view path) { return std::string(path.substr(path.rfind('/') + 1)); }

std::string parent_of(std::string_view path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string_view::npos ? "" : std::string(path.substr(0, slash + (slash == 0)));
}

std::string normal_path(const std::string& path) {
  std::string normal;
  for (std::size_t start = 0, end = 0; start < path.size(); start = end + 1) {
    end = std::min(path.find('/', start), path.size());
    const std::string_view part = std::string_view(path).substr(start, end - start);
    if (part == "..") {
      std::error_code ignored;
      normal = parent_of(std::filesystem::is_symlink(normal, ignored) ? real_path(normal) : normal);
      if (normal == "/") normal.clear();
    } else if (!part.empty() && part != ".") {
      normal.append("/").append(part);
    }
  }
  return normal.empty() ? "/" : normal;
}

std::string real_path(const std::string& path) {
  // Three calls, where realpath(3) makes one for each part of the path.
  if (const int file = ::open(path.c_str(), O_PATH | O_CLOEXEC); file >= 0) {
    std::error_code error;
    const std::string real =
        std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file), error);
    ::close(file);
    return error ? path : real;
  }
  const std::string parent = parent_of(path);
  return parent.size() <= 1 ? path : real_path(parent) + "/" + name_of(path);
}

std::string plain_path_to(const std::string& folder) {
  const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  std::string path = "/proc/" + std::to_string(::getpid()) + "/fd/" + std::to_string(descriptor);
  return ::access(path.c_str(), F_OK) == 0 ? path : folder;
}

std::vector<std::string> paths_in(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error))
    paths.push_back(entry->path());
  return paths;
}

bool is_python_library(std::string_view path) {
  return path.find("/lib/python3") != std::string_view::npos;
}

bool is_system_path(std::string_view path) {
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
