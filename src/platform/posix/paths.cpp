#include "ballast/platform/paths.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>

namespace ballast::platform {

std::size_t root_length(std::string_view path) { return path.starts_with('/') ? 1 : 0; }

bool is_within(std::string_view path, std::string_view folder) {
  return !folder.empty() && path.starts_with(folder) &&
         (path.size() == folder.size() || path[folder.size()] == '/' || folder == "/");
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

bool is_shared_folder(std::string_view path) {
  constexpr std::array<std::string_view, 8> kShared{
      "/tmp",       "/var/tmp",       "/dev/shm",       "/opt",
      "/usr/local", "/usr/local/bin", "/usr/local/lib", "/usr/local/share"};
  const char* temporary = std::getenv("TMPDIR");
  return std::ranges::count(kShared, path) > 0 || (temporary != nullptr && path == temporary);
}

}  // namespace ballast::platform
