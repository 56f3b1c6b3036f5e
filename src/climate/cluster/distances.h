#pragma once

#include <cstddef>

namespace ballast::cluster {

enum class Metric { euclidean, manhattan, chebyshev };

/// Distances are computed a tile at a time: kTileRows points against a panel of kPanelWidth.
constexpr std::size_t kTileRows = 8;
constexpr std::size_t kPanelWidth = 16;

/// `rows` holds kTileRows points one after another. `panel` holds the first coordinate of each of
/// its points, then the second, and so on. `tile` takes a row of kPanelWidth distances for each of
/// `rows`; Euclidean ones are squared.
///
/// Vector lanes run across points, so the result does not depend on the instruction set.
void distance_tile(Metric metric, const float* rows, const float* panel, std::size_t dimensions,
                   float* tile);

}  // namespace ballast::cluster
