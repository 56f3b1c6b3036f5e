// Calls the version of a Highway loop that suits this processor.
//
// A source includes this header before <hwy/foreach_target.h>, which then compiles the source once
// for each instruction set. uq/fitting/kernels.cpp is a short example. A unity source can hold only
// one such file.
//
// Every version of a loop must give the same bits. So add in an order that does not depend on the
// number of lanes, and use no fused multiply-add.

#pragma once

#include <array>
#include <cstddef>

#include "ballast/lanes/instruction_set.h"

// A source may define this first, to leave out more of Highway's targets.
#ifndef BALLAST_SKIPPED_TARGETS
#define BALLAST_SKIPPED_TARGETS 0
#endif
// SSE4 adds nothing that our loops use, and vectors of no fixed size cannot be members.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (BALLAST_SKIPPED_TARGETS | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
// Highway's assertions call its shared library, which is not linked.
#ifndef HWY_IS_DEBUG_BUILD
#define HWY_IS_DEBUG_BUILD 0
#endif

/// Initialises a lanes::Versions from the function of this name in HWY_NAMESPACE.
#define BALLAST_VERSIONS(function)                                                         \
  {                                                                                        \
    &HWY_STATIC_DISPATCH(function), HWY_CHOOSE_SSSE3(function), HWY_CHOOSE_AVX2(function), \
        HWY_CHOOSE_AVX3(function)                                                          \
  }

namespace ballast::lanes {

/// One function, compiled for several instruction sets.
template <typename Function>
struct Versions {
  std::array<Function*, 4> by_set;  ///< by InstructionSet; null where it was not compiled

  Function* baseline() const { return by_set[0]; }
  Function* chosen() const {
    Function* const version = by_set[static_cast<std::size_t>(chosen_set())];
    return version != nullptr ? version : baseline();
  }
};

}  // namespace ballast::lanes
