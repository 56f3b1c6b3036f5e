#pragma once

#include <span>
#include <string>
#include <vector>

#include "ballast/models/system.h"
#include "ballast/models/systems/plants.h"
#include "ballast/models/year.h"

namespace ballast::models {

/// A batch is cut into pieces of this many points, which fill whole vectors on any processor.
constexpr std::size_t kMostLanes = 16;

/// Each simulates its plants through every hour, side by side in vector lanes. The results are the
/// same, bit for bit, under every instruction set. `trace`, if given, takes the hourly flows, and
/// there must then be one plant.
void simulate(const Year& year, std::span<const Dwelling<double>> plants,
              std::span<DwellingTotals<double>> totals, Trace* trace);
void simulate(const Year& year, std::span<const SolarHydrogen<double>> plants,
              std::span<SolarHydrogenTotals<double>> totals, Trace* trace);
void simulate(const Year& year, std::span<const Station<double>> plants,
              std::span<StationTotals<double>> totals, Trace* trace);
void simulate(const Year& year, std::span<const HeatedDwelling<double>> plants,
              std::span<HeatedDwellingTotals<double>> totals, Trace* trace);

/// The instruction sets that this processor can run the hourly loops with, the best first.
std::vector<std::string> instruction_sets();

/// For tests and benchmarks; the best one is used otherwise. No simulation may be running.
void use_instruction_set(const std::string& name);

}  // namespace ballast::models
