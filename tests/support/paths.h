#pragma once

#include <filesystem>
#include <string_view>

namespace ballast::test {

/// A path in the checkout, such as "examples/truss".
std::filesystem::path source_path(std::string_view relative);

/// A path in the build tree, such as "ballast".
std::filesystem::path build_path(std::string_view relative);

/// A path under ../shared/data: real files that other people made, which the project holds no
/// copy of. A test that reads one starts with SKIP_WITHOUT_SHARED_DATA().
std::filesystem::path shared_data(std::string_view relative);

}  // namespace ballast::test

#define SKIP_WITHOUT_SHARED_DATA()                                \
  if (!std::filesystem::exists(::ballast::test::shared_data(""))) \
  GTEST_SKIP() << "../shared/data is absent"
