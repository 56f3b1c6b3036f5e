// The innermost loop of a matrix product.

#pragma once

#include <array>
#include <cstddef>

namespace ballast::optimize {

inline constexpr std::size_t kTileRows = 4;
inline constexpr std::size_t kTileColumns = 16;

/// Stored by rows.
using Tile = std::array<double, kTileRows * kTileColumns>;

/// tile = aᵀ b, where `a` has `depth` rows of kTileRows values and `b` as many of kTileColumns.
/// Each entry is summed in the order of those rows, whatever the number of vector lanes.
void multiply_tile(const double* a, const double* b, std::size_t depth, Tile& tile);

}  // namespace ballast::optimize
