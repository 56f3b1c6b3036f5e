#include "support/paths.h"

#include <cstdlib>

namespace ballast::test {

std::filesystem::path source_path(std::string_view relative) {
  return std::filesystem::path(BALLAST_SOURCE_DIR) / relative;
}

std::filesystem::path build_path(std::string_view relative) {
  return std::filesystem::path(BALLAST_BINARY_DIR) / relative;
}

bool is_under_wine() { return std::getenv("BALLAST_WINDOWS_TREE") != nullptr; }

std::filesystem::path windows_path(std::string_view relative) {
  return std::filesystem::path(std::getenv("BALLAST_WINDOWS_TREE")) / relative;
}

std::filesystem::path shared_data(std::string_view relative) {
  return std::filesystem::path(BALLAST_SOURCE_DIR).parent_path() / "shared/data" / relative;
}

}  // namespace ballast::test
