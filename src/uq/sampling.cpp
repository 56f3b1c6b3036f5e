#include "ballast/uq/sampling.h"

#include <fmt/format.h>

#include <boost/random/sobol.hpp>
#include <numeric>
#include <stdexcept>

namespace ballast::uq {
namespace {

std::uint64_t split_mix(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/// Strictly between 0 and 1, so that every quantile is finite.
double to_unit(std::uint64_t bits) { return (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52; }

/// Owen's nested scrambling: each digit is flipped or not by a coin that the digits above it
/// choose. One hash holds the 63 coins of six levels of that tree.
std::uint64_t owen_scramble(std::uint64_t digits, std::uint64_t seed) {
  constexpr int kLevels = 30;
  std::uint64_t flips = 0;
  std::uint64_t path = 1;
  for (int level = 0; level < kLevels;) {
    const std::uint64_t coins = split_mix(seed ^ path);
    for (std::uint64_t node = 1; node < 64; ++level) {
      const std::uint64_t digit = (digits >> (63 - level)) & 1;
      flips |= ((coins >> node) & 1) << (63 - level);
      node = 2 * node + digit;
      path = 2 * path + digit;
    }
  }
  return digits ^ flips ^ (split_mix(seed ^ path) >> kLevels);
}

void fill_sobol(Matrix& points, std::uint64_t seed, std::size_t first) {
  constexpr std::size_t kMaxDimensions = boost::random::default_sobol_table::max_dimension;
  if (points.columns() > kMaxDimensions) {
    throw std::invalid_argument(
        fmt::format("Sobol' sampling takes at most {} inputs", kMaxDimensions));
  }
  // Boost's sequence leaves out point 0, the origin.
  boost::random::sobol sequence(points.columns());
  if (first > 1) sequence.seed(first - 1);
  for (std::size_t r = 0; r < points.rows(); ++r) {
    for (std::size_t c = 0; c < points.columns(); ++c) {
      const std::uint64_t digits = first + r == 0 ? 0 : sequence();
      points(r, c) = to_unit(owen_scramble(digits, random_bits(seed, c)));
    }
  }
}

void fill_random(Matrix& points, std::uint64_t seed, std::size_t first) {
  for (std::size_t r = 0; r < points.rows(); ++r) {
    for (std::size_t c = 0; c < points.columns(); ++c) {
      points(r, c) = to_unit(random_bits(random_bits(seed, c), first + r));
    }
  }
}

void fill_latin(Matrix& points, std::uint64_t seed, std::size_t first) {
  fill_random(points, seed, first);
  const std::size_t n = points.rows();
  std::vector<std::size_t> cells(n);
  for (std::size_t c = 0; c < points.columns(); ++c) {
    const std::uint64_t shuffle_seed = random_bits(random_bits(~seed, c), first);
    std::iota(cells.begin(), cells.end(), 0);
    for (std::size_t r = 0; r < n; ++r) {
      std::swap(cells[r], cells[r + random_bits(shuffle_seed, r) % (n - r)]);
      points(r, c) = std::min((cells[r] + points(r, c)) / n, 1 - 0x1p-53);
    }
  }
}

}  // namespace

std::uint64_t random_bits(std::uint64_t seed, std::uint64_t index) {
  return split_mix(split_mix(seed) + index * 0x9e3779b97f4a7c15);
}

double simulator_seed(std::uint64_t study_seed, std::size_t sample) {
  // A Feistel network is a permutation. Neighbouring seeds would give related numbers in a simple
  // generator.
  constexpr int kHalfBits = 15;
  constexpr std::uint64_t kHalf = (1U << kHalfBits) - 1;
  std::uint64_t high = (sample >> kHalfBits) & kHalf;
  std::uint64_t low = sample & kHalf;
  for (std::uint64_t round = 0; round < 4; ++round) {
    high ^= random_bits(random_bits(~study_seed, round), low) & kHalf;
    std::swap(high, low);
  }
  return static_cast<double>(2 + ((high << kHalfBits) | low));
}

Matrix sample_unit_cube(Sampling sampling, std::size_t dimensions, std::size_t count,
                        std::uint64_t seed, std::size_t first) {
  Matrix points(count, dimensions);
  if (dimensions == 0) return points;
  switch (sampling) {
    case Sampling::sobol:
      fill_sobol(points, seed, first);
      break;
    case Sampling::lhs:
      fill_latin(points, seed, first);
      break;
    case Sampling::random:
      fill_random(points, seed, first);
      break;
  }
  return points;
}

}  // namespace ballast::uq
