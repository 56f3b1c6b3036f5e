#include "ballast/uq/fitting/kernels.h"

#include "ballast/lanes/dispatch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ballast/uq/fitting/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ballast::uq::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, 4> kTag;
constexpr std::size_t kLanes = hn::MaxLanes(kTag);

/// Keeps 16 partial sums, in four groups of four, whatever the number of lanes.
double dot(const double* x, const double* y, std::size_t size) {
  constexpr std::size_t kGroup = 4 / kLanes;  // in vectors
  decltype(hn::Zero(kTag)) sums[4 * kGroup];
#pragma GCC unroll 16
  for (auto& sum : sums) sum = hn::Zero(kTag);
  std::size_t i = 0;
  for (; i + 16 <= size; i += 16) {
#pragma GCC unroll 16
    for (std::size_t v = 0; v < 4 * kGroup; ++v)
      sums[v] += hn::LoadU(kTag, x + i + v * kLanes) * hn::LoadU(kTag, y + i + v * kLanes);
  }
  for (; i + 4 <= size; i += 4) {
#pragma GCC unroll 4
    for (std::size_t v = 0; v < kGroup; ++v)
      sums[v] += hn::LoadU(kTag, x + i + v * kLanes) * hn::LoadU(kTag, y + i + v * kLanes);
  }
  double four[4];
#pragma GCC unroll 4
  for (std::size_t v = 0; v < kGroup; ++v) {
    hn::StoreU((sums[v] + sums[kGroup + v]) + (sums[2 * kGroup + v] + sums[3 * kGroup + v]), kTag,
               four + v * kLanes);
  }
  double sum = (four[0] + four[1]) + (four[2] + four[3]);
  for (; i < size; ++i) sum += x[i] * y[i];
  return sum;
}

void add_scaled(double factor, const double* x, double* y, std::size_t size) {
  std::size_t i = 0;
  for (; i + kLanes <= size; i += kLanes)
    hn::StoreU(hn::LoadU(kTag, y + i) + hn::Set(kTag, factor) * hn::LoadU(kTag, x + i), kTag,
               y + i);
  for (; i < size; ++i) y[i] += factor * x[i];
}

void multiply(const double* x, const double* y, double* product, std::size_t size) {
  std::size_t i = 0;
  for (; i + kLanes <= size; i += kLanes)
    hn::StoreU(hn::LoadU(kTag, x + i) * hn::LoadU(kTag, y + i), kTag, product + i);
  for (; i < size; ++i) product[i] = x[i] * y[i];
}

}  // namespace ballast::uq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ballast::uq {

double dot(const double* x, const double* y, std::size_t size) {
  static constexpr lanes::Versions<decltype(dot)> kVersions{BALLAST_VERSIONS(dot)};
  return kVersions.chosen()(x, y, size);
}

void add_scaled(double factor, const double* x, double* y, std::size_t size) {
  static constexpr lanes::Versions<decltype(add_scaled)> kVersions{BALLAST_VERSIONS(add_scaled)};
  kVersions.chosen()(factor, x, y, size);
}

void multiply(const double* x, const double* y, double* product, std::size_t size) {
  static constexpr lanes::Versions<decltype(multiply)> kVersions{BALLAST_VERSIONS(multiply)};
  kVersions.chosen()(x, y, product, size);
}

}  // namespace ballast::uq
#endif
