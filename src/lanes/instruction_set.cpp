#include "ballast/lanes/instruction_set.h"

#include <hwy/detect_compiler_arch.h>

#include <algorithm>
#include <stdexcept>

namespace ballast::lanes {

// Highway can find these too, but its shared library spends 5 ms timing the clock whenever a
// process starts, and a study may start this program for every run.
std::vector<InstructionSet> usable_sets() {
  std::vector<InstructionSet> sets;
#if HWY_ARCH_X86
  __builtin_cpu_init();  // This runs before main.
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                    __builtin_cpu_supports("fma");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
    sets.push_back(InstructionSet::avx512);
  if (avx2) sets.push_back(InstructionSet::avx2);
  if (__builtin_cpu_supports("ssse3")) sets.push_back(InstructionSet::ssse3);
#endif
  sets.push_back(InstructionSet::baseline);
  return sets;
}

// A static initialiser that runs before this one reads 0, which is `baseline`.
InstructionSet detail::chosen_set = usable_sets().front();

void choose_set(InstructionSet set) {
  if (std::ranges::count(usable_sets(), set) == 0)
    throw std::invalid_argument("this processor cannot run that instruction set");
  detail::chosen_set = set;
}

}  // namespace ballast::lanes
