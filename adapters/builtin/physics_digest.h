#pragma once

namespace ballast::adapters {

/// A hash of the built-in models' source, taken when Ballast was built.
const char* physics_digest();

}  // namespace ballast::adapters
