#pragma once

#include <vector>

namespace ballast::lanes {

/// The vector instructions that a loop can be compiled for. `baseline` is what the compiler's flags
/// allow, and is the only one outside x86.
enum class InstructionSet { baseline, ssse3, avx2, avx512 };

/// The sets that this processor can run, the best first.
std::vector<InstructionSet> usable_sets();

namespace detail {
extern InstructionSet chosen_set;
}

/// The set that all vector loops use: the best one, unless `choose_set` was called.
inline InstructionSet chosen_set() { return detail::chosen_set; }

/// For tests and benchmarks. No vector loop may be running. Throws std::invalid_argument if the
/// processor cannot run `set`.
void choose_set(InstructionSet set);

}  // namespace ballast::lanes
