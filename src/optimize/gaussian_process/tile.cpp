#include "ballast/optimize/gaussian_process/tile.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "ballast/lanes/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ballast/optimize/gaussian_process/tile.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ballast::optimize::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void multiply_tile(const double* a, const double* b, std::size_t depth, Tile& tile) {
  // Two vectors for each row of the tile stay in registers.
  constexpr hn::CappedTag<double, kTileColumns / 2> kTag;
  constexpr std::size_t kLanes = hn::MaxLanes(kTag);
  for (std::size_t column = 0; column < kTileColumns; column += 2 * kLanes) {
    decltype(hn::Zero(kTag)) sums[kTileRows][2];
#pragma GCC unroll 4
    for (auto& row : sums) row[0] = row[1] = hn::Zero(kTag);
    for (std::size_t k = 0; k < depth; ++k) {
      const auto left = hn::LoadU(kTag, b + k * kTileColumns + column);
      const auto right = hn::LoadU(kTag, b + k * kTileColumns + column + kLanes);
#pragma GCC unroll 4
      for (std::size_t r = 0; r < kTileRows; ++r) {
        const auto factor = hn::Set(kTag, a[k * kTileRows + r]);
        sums[r][0] += factor * left;
        sums[r][1] += factor * right;
      }
    }
#pragma GCC unroll 4
    for (std::size_t r = 0; r < kTileRows; ++r) {
      hn::StoreU(sums[r][0], kTag, &tile[r * kTileColumns + column]);
      hn::StoreU(sums[r][1], kTag, &tile[r * kTileColumns + column + kLanes]);
    }
  }
}

// The compiler vectorises these two for each instruction set.

void add_squared_steps(std::span<double> sums, double scale, double from, const double* to) {
  for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += scale * (from - to[j]) * (from - to[j]);
}

/// exp(-r) = 2^k exp(x), with |x| at most ln 2 / 2, where Taylor's series ends below round-off.
void take_roots_and_decays(std::span<double> squares, double* decays) {
  constexpr double kFurthest = 700;
  constexpr double kRounder = 0x1.8p52;  // Adding it leaves a whole number in the lowest bits.
  constexpr double kLn2High = 0x1.62e42feep-1;
  constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
  constexpr int kDegree = 13;
  for (std::size_t j = 0; j < squares.size(); ++j) {
    squares[j] = std::sqrt(squares[j]);
    const double r = squares[j] < kFurthest ? squares[j] : kFurthest;
    const double rounded = kRounder - r * std::numbers::log2e;
    const double k = rounded - kRounder;
    const double x = (-r - k * kLn2High) - k * kLn2Low;
    double sum = 1;
#pragma GCC unroll 13
    for (int n = kDegree; n > 0; --n) sum = 1 + sum * (x * (1.0 / n));
    decays[j] = sum * std::bit_cast<double>((std::bit_cast<std::uint64_t>(rounded) + 1023) << 52);
  }
}

}  // namespace ballast::optimize::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ballast::optimize {

void multiply_tile(const double* a, const double* b, std::size_t depth, Tile& tile) {
  static constexpr lanes::Versions<decltype(multiply_tile)> kVersions{
      BALLAST_VERSIONS(multiply_tile)};
  kVersions.chosen()(a, b, depth, tile);
}

void add_squared_steps(std::span<double> sums, double scale, double from, const double* to) {
  static constexpr lanes::Versions<decltype(add_squared_steps)> kVersions{
      BALLAST_VERSIONS(add_squared_steps)};
  kVersions.chosen()(sums, scale, from, to);
}

void take_roots_and_decays(std::span<double> squares, double* decays) {
  static constexpr lanes::Versions<decltype(take_roots_and_decays)> kVersions{
      BALLAST_VERSIONS(take_roots_and_decays)};
  kVersions.chosen()(squares, decays);
}

}  // namespace ballast::optimize
#endif
