#pragma once

#include <filesystem>
#include <string_view>

namespace ballast::test {

/// A path in the checkout, such as "examples/truss".
std::filesystem::path source_path(std::string_view relative);

/// A path in the build tree, such as "ballast".
std::filesystem::path build_path(std::string_view relative);

/// Whether the program under test is ballast.exe, as tests/windows/under_wine.sh arranges.
bool is_under_wine();
/// A path in its build tree, such as "stand_ins/simulator.exe".
std::filesystem::path windows_path(std::string_view relative);

/// A path under ../shared/data: real files that other people made, which the project holds no
/// copy of. A test that reads one is the real case of an OwnAndReal fixture.
std::filesystem::path shared_data(std::string_view relative);

}  // namespace ballast::test
