#pragma once

#include <cstdint>

#include "ballast/uq/matrix.h"

namespace ballast::uq {

enum class Sampling { sobol, lhs, random };

/// Points `first` to `first + count - 1` of a sample of the open unit cube, a row each.
///
/// `sobol` is the Sobol' sequence under Owen's scrambling. Its points, like those of `random`,
/// depend on their number and the seed alone: more points or more dimensions keep the earlier
/// ones. `lhs` gives a Latin hypercube of `count` points, another for each `first`.
Matrix sample_unit_cube(Sampling sampling, std::size_t dimensions, std::size_t count,
                        std::uint64_t seed, std::size_t first = 0);

/// The seed for a random simulator at one sample of a study. It lies from 2 to 2^30 + 1, and
/// differs between any two of the first 2^30 samples.
double simulator_seed(std::uint64_t study_seed, std::size_t sample);

/// 64 random bits that depend on the arguments alone: two rounds of SplitMix64.
std::uint64_t random_bits(std::uint64_t seed, std::uint64_t index);

}  // namespace ballast::uq
