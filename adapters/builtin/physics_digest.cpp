#include "ballast/adapters/builtin/physics_digest.h"

namespace ballast::adapters {

const char* physics_digest() { return BALLAST_PHYSICS_DIGEST; }

}  // namespace ballast::adapters
