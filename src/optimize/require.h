#pragma once

#include <stdexcept>

namespace ballast::optimize {

/// States what a function assumes of its arguments, such as the shape of a matrix. Unlike `assert`,
/// it also runs in a release build, so keep it out of inner loops.
inline void require(bool holds, const char* assumption) {
  if (!holds) throw std::invalid_argument(assumption);
}

}  // namespace ballast::optimize
