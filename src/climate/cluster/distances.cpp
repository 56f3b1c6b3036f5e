#include "ballast/climate/cluster/distances.h"

#include "ballast/lanes/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ballast/climate/cluster/distances.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ballast::cluster::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <Metric kMetric>
void fill_tile(const float* rows, const float* panel, std::size_t dimensions, float* tile) {
  const hn::CappedTag<float, kPanelWidth> tag;
  for (std::size_t lane = 0; lane < kPanelWidth; lane += hn::Lanes(tag)) {
    decltype(hn::Zero(tag)) totals[kTileRows];
#pragma GCC unroll 8
    for (auto& total : totals) total = hn::Zero(tag);
    for (std::size_t d = 0; d < dimensions; ++d) {
      const auto column = hn::LoadU(tag, panel + d * kPanelWidth + lane);
#pragma GCC unroll 8
      for (std::size_t row = 0; row < kTileRows; ++row) {
        const auto step = column - hn::Set(tag, rows[row * dimensions + d]);
        if constexpr (kMetric == Metric::euclidean) {
          totals[row] += step * step;
        } else if constexpr (kMetric == Metric::manhattan) {
          totals[row] += hn::Abs(step);
        } else {
          totals[row] = hn::Max(totals[row], hn::Abs(step));
        }
      }
    }
#pragma GCC unroll 8
    for (std::size_t row = 0; row < kTileRows; ++row) {
      hn::StoreU(totals[row], tag, tile + row * kPanelWidth + lane);
    }
  }
}

void distance_tile(Metric metric, const float* rows, const float* panel, std::size_t dimensions,
                   float* tile) {
  switch (metric) {
    case Metric::euclidean:
      return fill_tile<Metric::euclidean>(rows, panel, dimensions, tile);
    case Metric::manhattan:
      return fill_tile<Metric::manhattan>(rows, panel, dimensions, tile);
    case Metric::chebyshev:
      return fill_tile<Metric::chebyshev>(rows, panel, dimensions, tile);
  }
}

}  // namespace ballast::cluster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ballast::cluster {

void distance_tile(Metric metric, const float* rows, const float* panel, std::size_t dimensions,
                   float* tile) {
  static constexpr lanes::Versions<decltype(distance_tile)> kVersions{
      BALLAST_VERSIONS(distance_tile)};
  kVersions.chosen()(metric, rows, panel, dimensions, tile);
}

}  // namespace ballast::cluster
#endif
