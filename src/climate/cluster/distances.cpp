#include "ballast/climate/cluster/distances.h"

#include <cstring>

namespace ballast::cluster {
namespace {

using Four __attribute__((vector_size(16))) = float;
using Eight __attribute__((vector_size(32))) = float;
using Sixteen __attribute__((vector_size(64))) = float;

template <typename Floats, Metric kMetric>
[[gnu::always_inline]] inline void fill_tile(const float* rows, const float* panel,
                                             std::size_t dimensions, float* tile) {
  for (std::size_t lane = 0; lane < kPanelWidth; lane += sizeof(Floats) / sizeof(float)) {
    Floats totals[kTileRows] = {};
    for (std::size_t d = 0; d < dimensions; ++d) {
      Floats column;
      std::memcpy(&column, panel + d * kPanelWidth + lane, sizeof column);
#pragma GCC unroll 8
      for (std::size_t row = 0; row < kTileRows; ++row) {
        const Floats step = column - rows[row * dimensions + d];
        Floats& total = totals[row];
        if constexpr (kMetric == Metric::euclidean) {
          total += step * step;
        } else {
          const Floats length = step > -step ? step : -step;
          if constexpr (kMetric == Metric::manhattan) {
            total += length;
          } else {
            total = total > length ? total : length;
          }
        }
      }
    }
#pragma GCC unroll 8
    for (std::size_t row = 0; row < kTileRows; ++row) {
      std::memcpy(tile + row * kPanelWidth + lane, &totals[row], sizeof(Floats));
    }
  }
}

template <typename Floats, typename... Arguments>
[[gnu::always_inline]] inline void fill_by(Metric metric, Arguments... arguments) {
  switch (metric) {
    case Metric::euclidean:
      return fill_tile<Floats, Metric::euclidean>(arguments...);
    case Metric::manhattan:
      return fill_tile<Floats, Metric::manhattan>(arguments...);
    case Metric::chebyshev:
      return fill_tile<Floats, Metric::chebyshev>(arguments...);
  }
}

#ifdef __x86_64__
template <typename... Arguments>
[[gnu::target("avx512f")]] void fill_with_avx512(Arguments... arguments) {
  fill_by<Sixteen>(arguments...);
}

template <typename... Arguments>
[[gnu::target("avx2")]] void fill_with_avx2(Arguments... arguments) {
  fill_by<Eight>(arguments...);
}
#endif

}  // namespace

void distance_tile(Metric metric, const float* rows, const float* panel, std::size_t dimensions,
                   float* tile) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f"))
    return fill_with_avx512(metric, rows, panel, dimensions, tile);
  if (__builtin_cpu_supports("avx2")) return fill_with_avx2(metric, rows, panel, dimensions, tile);
#endif
  fill_by<Four>(metric, rows, panel, dimensions, tile);
}

}  // namespace ballast::cluster
