// Compiles every hourly loop once for each instruction set, and picks one at run time.

#include "ballast/models/lanes/kernels.h"

#include <stdexcept>

#include "ballast/text/strings.h"

// Vectors of two doubles gain little on x86, and those of no fixed size cannot be members.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
#ifndef HWY_IS_DEBUG_BUILD
#define HWY_IS_DEBUG_BUILD 0
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ballast/models/lanes/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "ballast/models/systems/pv_battery_hydrogen-inl.h"
#include "ballast/models/systems/pv_electrolyser-inl.h"
#include "ballast/models/systems/pv_heat_pump-inl.h"
#include "ballast/models/systems/refuelling_station-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

void run(const Year& year, std::span<const Dwelling<double>> plants,
         std::span<DwellingTotals<double>> totals, Trace* trace) {
  in_lanes(run_dwelling, year, plants, totals, trace);
}

void run(const Year& year, std::span<const SolarHydrogen<double>> plants,
         std::span<SolarHydrogenTotals<double>> totals, Trace* trace) {
  in_lanes(run_solar_hydrogen, year, plants, totals, trace);
}

void run(const Year& year, std::span<const Station<double>> plants,
         std::span<StationTotals<double>> totals, Trace* trace) {
  in_lanes(run_station, year, plants, totals, trace);
}

void run(const Year& year, std::span<const HeatedDwelling<double>> plants,
         std::span<HeatedDwellingTotals<double>> totals, Trace* trace) {
  in_lanes(run_heated_dwelling, year, plants, totals, trace);
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ballast::models {
namespace {

struct InstructionSet {
  std::int64_t target;
  const char* name;
};

/// The best first. Highway can find these too, but its shared library spends 5 ms timing the clock
/// whenever a process starts, and a study may start this program for every run.
const std::vector<InstructionSet>& usable_sets() {
  static const std::vector<InstructionSet> sets = [] {
    std::vector<InstructionSet> found;
#if HWY_TARGETS & HWY_AVX3 & ~HWY_STATIC_TARGET
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
      found.push_back({HWY_AVX3, "AVX-512"});
#endif
#if HWY_TARGETS & HWY_AVX2 & ~HWY_STATIC_TARGET
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
        __builtin_cpu_supports("fma"))
      found.push_back({HWY_AVX2, "AVX2"});
#endif
    found.push_back({HWY_STATIC_TARGET, HWY_STATIC_DISPATCH(kLanes) == 1 ? "scalar" : "baseline"});
    return found;
  }();
  return sets;
}

std::size_t chosen_set = 0;

template <typename Plants, typename Totals>
void dispatch(const Year& year, Plants plants, Totals totals, Trace* trace) {
  // A lone point runs faster without the empty lanes beside it.
  [[maybe_unused]] const std::int64_t target =
      plants.size() == 1 ? HWY_STATIC_TARGET : usable_sets()[chosen_set].target;
#if HWY_TARGETS & HWY_AVX3
  if (target == HWY_AVX3) return N_AVX3::run(year, plants, totals, trace);
#endif
#if HWY_TARGETS & HWY_AVX2
  if (target == HWY_AVX2) return N_AVX2::run(year, plants, totals, trace);
#endif
  HWY_STATIC_DISPATCH(run)(year, plants, totals, trace);
}

}  // namespace

void simulate(const Year& year, std::span<const Dwelling<double>> plants,
              std::span<DwellingTotals<double>> totals, Trace* trace) {
  dispatch(year, plants, totals, trace);
}

void simulate(const Year& year, std::span<const SolarHydrogen<double>> plants,
              std::span<SolarHydrogenTotals<double>> totals, Trace* trace) {
  dispatch(year, plants, totals, trace);
}

void simulate(const Year& year, std::span<const Station<double>> plants,
              std::span<StationTotals<double>> totals, Trace* trace) {
  dispatch(year, plants, totals, trace);
}

void simulate(const Year& year, std::span<const HeatedDwelling<double>> plants,
              std::span<HeatedDwellingTotals<double>> totals, Trace* trace) {
  dispatch(year, plants, totals, trace);
}

std::vector<std::string> instruction_sets() { return text::names_of(usable_sets()); }

void use_instruction_set(const std::string& name) {
  const auto position = text::position_of(instruction_sets(), name);
  if (!position) throw std::invalid_argument("this processor has no instruction set named " + name);
  chosen_set = *position;
}

}  // namespace ballast::models
#endif
