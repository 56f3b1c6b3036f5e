#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace ballast::adapters {

/// A hash of the built-in models' source, taken when Ballast was built.
const char* physics_digest();

/// The hash of the release whose cached runs may still be reused; see GroupCache.
inline constexpr const char* kReleasedPhysicsDigest =
    "7b8e530e675333a98606ada280301f7c77410f64768c99de620e2e9284226f4f";

struct RowWidth {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
};

/// How many a model had in that release. Nothing for a later model.
std::optional<RowWidth> released_width(std::string_view model);

}  // namespace ballast::adapters
