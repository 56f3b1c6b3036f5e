#pragma once

#include <string_view>

namespace ballast::test {

/// The one reason to skip that BALLAST_FAIL_ON_SKIP allows. Nothing installed can remove it: the
/// kernel denies the test a privilege.
inline constexpr std::string_view kCannotMountDisk = "no small disk can be mounted here";

}  // namespace ballast::test
