// Compiles every hourly loop once for each instruction set, and picks one at run time.

#include "ballast/models/lanes/kernels.h"

#include <stdexcept>

#include "ballast/text/strings.h"

// Vectors of two doubles gain little in these loops on x86.
#define BALLAST_SKIPPED_TARGETS HWY_SSSE3
#include "ballast/lanes/dispatch.h"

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

struct NamedSet {
  lanes::InstructionSet set;
  const char* name;
};

/// The sets that the hourly loops are compiled for and this processor can run, the best first.
std::vector<NamedSet> named_sets() {
  using enum lanes::InstructionSet;
  std::vector<NamedSet> sets;
  for (const lanes::InstructionSet set : lanes::usable_sets()) {
    if (set == avx512) sets.push_back({set, "AVX-512"});
    if (set == avx2) sets.push_back({set, "AVX2"});
  }
  sets.push_back({baseline, HWY_STATIC_DISPATCH(kLanes) == 1 ? "scalar" : "baseline"});
  return sets;
}

template <typename Plants, typename Totals>
void dispatch(const Year& year, Plants plants, Totals totals, Trace* trace) {
  static constexpr lanes::Versions<void(const Year&, Plants, Totals, Trace*)> kVersions{
      BALLAST_VERSIONS(run)};
  // A lone point runs faster without the empty lanes beside it.
  (plants.size() == 1 ? kVersions.baseline() : kVersions.chosen())(year, plants, totals, trace);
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

std::vector<std::string> instruction_sets() { return text::names_of(named_sets()); }

void use_instruction_set(const std::string& name) {
  const auto position = text::position_of(instruction_sets(), name);
  if (!position) throw std::invalid_argument("this processor has no instruction set named " + name);
  lanes::choose_set(named_sets()[*position].set);
}

}  // namespace ballast::models
#endif
