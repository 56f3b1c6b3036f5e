#include "support/paths.h"

namespace ballast::test {

std::filesystem::path source_path(std::string_view relative) {
  return std::filesystem::path(BALLAST_SOURCE_DIR) / relative;
}

std::filesystem::path build_path(std::string_view relative) {
  return std::filesystem::path(BALLAST_BINARY_DIR) / relative;
}

std::filesystem::path shared_data(std::string_view relative) {
  return std::filesystem::path(BALLAST_SOURCE_DIR).parent_path() / "shared/data" / relative;
}

}  // namespace ballast::test
