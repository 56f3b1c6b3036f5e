#include "ballast/optimize/gaussian_process/tile.h"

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

}  // namespace ballast::optimize::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ballast::optimize {

void multiply_tile(const double* a, const double* b, std::size_t depth, Tile& tile) {
  static constexpr lanes::Versions<decltype(multiply_tile)> kVersions{
      BALLAST_VERSIONS(multiply_tile)};
  kVersions.chosen()(a, b, depth, tile);
}

}  // namespace ballast::optimize
#endif
