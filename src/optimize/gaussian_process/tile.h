// The innermost loops of a matrix product and of a covariance.

#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace ballast::optimize {

inline constexpr std::size_t kTileRows = 4;
inline constexpr std::size_t kTileColumns = 16;

/// Stored by rows.
using Tile = std::array<double, kTileRows * kTileColumns>;

/// tile = aᵀ b, where `a` has `depth` rows of kTileRows values and `b` as many of kTileColumns.
/// Each entry is summed in the order of those rows, whatever the number of vector lanes.
void multiply_tile(const double* a, const double* b, std::size_t depth, Tile& tile);

/// sums += scale (from - to)², over the length of `sums`.
void add_squared_steps(std::span<double> sums, double scale, double from, const double* to);

/// Replaces each square by its root r, and writes exp(-r) to `decays`.
void take_roots_and_decays(std::span<double> squares, double* decays);

}  // namespace ballast::optimize
