#include "ballast/platform/programs.h"

#include <algorithm>
#include <cstdlib>

#include "ballast/platform/machine.h"

namespace ballast::platform {

std::optional<std::filesystem::path> program_on_path(const std::string& name) {
  const char* variable = std::getenv("PATH");
  const std::string list = variable != nullptr ? variable : "/usr/bin:/bin";
  for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
    end = std::min(list.find(is_windows() ? ';' : ':', start), list.size());
    std::string folder = list.substr(start, end - start);
    if (is_windows()) std::erase(folder, '"');
    // An empty entry stands for the current folder, but not on Windows, where it is a slip.
    if (folder.empty() && is_windows()) continue;
    std::error_code error;
    const std::filesystem::path place =
        std::filesystem::absolute(folder.empty() ? "." : folder, error);
    if (const auto program = error ? std::nullopt : program_at(place / name))
      return program->lexically_normal();
  }
  return std::nullopt;
}

}  // namespace ballast::platform
