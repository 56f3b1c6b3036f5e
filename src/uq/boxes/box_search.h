#pragma once

#include <functional>
#include <span>
#include <vector>

namespace ballast::uq {

using BoxFunction = std::function<double(std::span<const double>)>;

/// The lowest point that a search finds of a cheap, smooth function on the closed unit cube.
/// From the best of a few dozen starts it sweeps each coordinate over a grid that includes both
/// ends, where most optima of a low-order polynomial lie, then refines by compass search.
std::vector<double> minimise_on_cube(const BoxFunction& function, std::size_t dimensions);

}  // namespace ballast::uq
